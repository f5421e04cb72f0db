"""For tests that need a Windows Python, on Windows itself or under Wine."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.installing import private_variables

needs_windows = pytest.mark.skipif(
    sys.platform != "win32",
    reason="needs Windows; on Debian 12 or 13, `python tests/run.py --wine` runs it",
)
BARE_PYTHON = Path(sys._base_executable)


def account_variables(folder, *path):
    """Those of a user whose folders are all in `folder`, and who has only `path` on the PATH."""
    temporary = folder / "AppData" / "Local" / "Temp"
    temporary.mkdir(parents=True, exist_ok=True)
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "RDT_XL_"))}
    return {
        **kept,
        **private_variables(folder),
        **dict.fromkeys(("TMP", "TEMP"), str(temporary)),
        **dict.fromkeys(("PROGRAMFILES", "PROGRAMW6432"), str(folder / "Program Files")),
        "PATH": os.pathsep.join(map(str, (*path, Path(os.environ["SYSTEMROOT"], "System32")))),
    }


def run_script(script, *arguments, variables=None, typed=""):
    """The exit status and output of a .cmd file, started as Explorer starts it."""
    line = " ".join([f'"{script}"', *(f'"{word}"' for word in arguments)])
    done = subprocess.run(
        f'"{os.environ["COMSPEC"]}" /c "{line}"',
        env=variables,
        input=f"{typed}\r\n".encode(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=1200,
    )
    return done.returncode, done.stdout.decode("mbcs", "replace").replace("\r\n", "\n")


@contextlib.contextmanager
def running(*command, **options):
    """A process that lives until its input ends."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def held_open(path, others_may_read):
    """Excel lets others read a workbook that it has open. A backup or a virus scan may not."""
    import win32con
    import win32file

    rights = win32con.GENERIC_READ | win32con.GENERIC_WRITE
    shared = win32con.FILE_SHARE_READ if others_may_read else 0
    handle = win32file.CreateFileW(str(path), rights, shared, None, win32con.OPEN_EXISTING, 0, None)
    try:
        yield
    finally:
        handle.Close()
