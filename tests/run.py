"""Run the tests, from a bare Python 3.11 or later. Other arguments go to pytest.

    python tests/run.py               all tests
    python tests/run.py --benchmark   the speed measurements instead
    python tests/run.py --wine        on Debian, as root: the tests that depend on the system,
                                      with a Windows Python under Wine
    python tests/run.py --wine PATH   those tests under Wine. All of them are in
                                      tests, rdt_xl/solver and rdt_xl/planning

What they need is installed into .venv, and again whenever pyproject.toml changes.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run_or_exit(*command):
    if status := subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(status)


def install(extra):
    stamp = ENVIRONMENT / f"installed-{extra}"
    wanted = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing the {extra} tools into {ENVIRONMENT.name} ...", flush=True)
    run_or_exit(sys.executable, "-m", "venv", ENVIRONMENT)
    pip = (PYTHON, "-m", "pip", "--disable-pip-version-check", "--quiet")
    run_or_exit(*pip, "install", "--editable", f".[{extra}]")
    stamp.write_bytes(wanted)


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python meets first
        sys.exit("rdt_xl needs Python 3.11 or later.")
    if arguments[:1] == ["--benchmark"]:
        install("benchmark")
        run_or_exit(PYTHON, "-m", "tests.benchmarks", *arguments[1:])
    elif arguments[:1] == ["--wine"]:
        install("test")
        run_or_exit(PYTHON, "-m", "tests.support.wine", *arguments[1:])
    else:
        install("test")
        workers = str(min(os.cpu_count() or 1, 4))
        run_or_exit(PYTHON, "-m", "pytest", "-q", "-n", workers, "--dist=loadfile", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
