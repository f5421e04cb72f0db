"""The private Python environments in a home folder.

An environment cannot be moved once made, so each install builds a new one beside the old. The old
one goes only when everything points to the new one.
"""

import contextlib
import itertools
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from rdt_xl.hosts.errors import UserError
from rdt_xl.hosts.installation import system
from rdt_xl.hosts.installation.home import Home

# Only a folder that holds this file is ever deleted.
_MARK = "made-by-rdt_xl"
# pip settings that would send the packages somewhere else.
_DIVERSIONS = ("PIP_USER", "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_PYTHON")
_LINES_OF_A_FAILURE = 15
# The first that fits. With no network pip also finds "no matching distribution".
_PIP_FAILURES = (
    (r"No space left|Errno 28|WinError 112", "The disk is full. It needs about 500 MB."),
    (r"Long Path|WinError 206", "A path is too long for Windows. Choose a short --home."),
    (
        r"Retrying|ProxyError|SSLError|timed out|HTTP error|Could not fetch URL",
        "Check the network. Behind a company proxy, set HTTPS_PROXY first.",
    ),
    (
        r"No matching distribution|metadata-generation-failed|Failed (building|to build)",
        "A package is not on offer for this Python. If that is very new, install the version "
        "before it. If your company has its own package index, ask whether it has the package.",
    ),
)


@dataclass(frozen=True)
class Environment:
    folder: Path

    @classmethod
    def all_in(cls, home: Home) -> list["Environment"]:
        return [cls(mark.parent) for mark in sorted(home.root.glob(f"env-*/{_MARK}"))]

    @classmethod
    @contextlib.contextmanager
    def on_trial(cls, home: Home) -> Iterator["Environment"]:
        """An empty one. It replaces the others if the receipt comes to name it, or else it goes."""
        # The name is short because Windows limits the length of a path.
        folders = (home.root / f"env-{number}" for number in itertools.count(1))
        named = home.salvage_receipt().interpreter
        new = next(
            found
            for found in map(cls, folders)
            if not os.path.lexists(found.folder) and not found.holds(named)
        )
        new.folder.mkdir()
        (new.folder / _MARK).touch()
        try:
            yield new
        finally:
            if new.holds(home.salvage_receipt().interpreter):
                for old in cls.all_in(home):
                    if old != new:
                        old.remove()
            else:
                new.remove()
                if named:
                    print("The earlier installation is as it was.", file=sys.stderr)

    @property
    def interpreter(self) -> Path:
        return self.folder / ("Scripts/python.exe" if system.is_windows() else "bin/python")

    def holds(self, interpreter: Path | str) -> bool:
        # The interpreter itself may be a link to the system's Python.
        return bool(interpreter) and Path(interpreter).parent.resolve().is_relative_to(
            self.folder.resolve()
        )

    def create(self) -> None:
        _run(
            [sys.executable, "-I", "-m", "venv", str(self.folder)],
            self.folder,
            lambda output: (
                "Python could not make an environment. On Debian and Ubuntu it needs the package "
                "python3-venv."
            ),
        )

    def install(self, source: Path) -> None:
        """Install a copy of the project in `source`, which can be deleted afterwards."""
        pip = [str(self.interpreter), "-I", "-X", "utf8", "-m", "pip", "install"]
        # Compiling all of SciPy would double the time; what is used is compiled at first use.
        options = ["--no-compile", "--prefer-binary", "--no-input", "--disable-pip-version-check"]
        _run(
            [*pip, *options, "--no-user", "--no-warn-script-location", "."],
            source,
            explain_pip_failure,
        )

    def remove(self) -> bool:
        """Whether it is gone. The mark goes last, so that a later run can finish the job."""
        with contextlib.suppress(OSError):
            for entry in list(self.folder.iterdir()):
                if entry.is_dir() and not entry.is_symlink():
                    shutil.rmtree(entry)
                elif entry.name != _MARK:
                    entry.unlink()
            (self.folder / _MARK).unlink()
            self.folder.rmdir()
        return not self.folder.exists()


def explain_pip_failure(output: str) -> str:
    advice = next((advice for signs, advice in _PIP_FAILURES if re.search(signs, output)), "")
    return f"pip could not install the packages; its last lines are above. {advice}".strip()


def _run(command: list[str], folder: Path, explain: Callable[[str], str]) -> None:
    """Run quietly but for signs of progress. The output is shown only if it fails."""
    variables = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("PYTHON") and name not in _DIVERSIONS
    }
    lines = []
    with subprocess.Popen(
        command,
        cwd=folder,
        env=variables,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        assert process.stdout
        try:
            for line in process.stdout:
                lines.append(line.rstrip())
                _show_progress(line)
        except BaseException:
            # It must have stopped writing before its folder is removed.
            process.kill()
            process.wait()
            raise
    if process.returncode:
        print(*lines[-_LINES_OF_A_FAILURE:], sep="\n", file=sys.stderr)
        raise UserError(explain("\n".join(lines)))


def _show_progress(line: str) -> None:
    if line.startswith("Collecting "):
        name = itertools.takewhile(lambda letter: letter not in "<>=!~[;", line.split()[1])
        system.say(f"  fetching {''.join(name)}")
    elif line.startswith("Installing collected packages"):
        system.say("  unpacking")
    elif "Retrying" in line:
        system.say("  no answer from the network; trying again")
