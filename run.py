"""Set up tacbook's environment, then run a tacbook command or the checks.

python run.py build 2008
python run.py test [PYTEST ARGUMENTS]
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "tacbook-installed"
OLDEST_PYTHON = (3, 11)


def wanted_stamp() -> str:
    """Changes when the pins do, or when the checkout is moved."""
    pins = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return hashlib.sha256(b"".join([*pins, os.fsencode(ROOT)])).hexdigest()


def set_up() -> None:
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() == wanted_stamp():
        return
    print("Setting up .venv. This takes a few minutes, once.", file=sys.stderr)
    uv = shutil.which("uv")
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, symlinks=os.name != "nt")
    if uv:
        install = [uv, "pip", "install", "--quiet", "--compile-bytecode", "--python", PYTHON]
    else:
        install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    commands = [] if uv else [[PYTHON, "-m", "ensurepip"]]
    commands += [[*install, "-r", "requirements.txt"], [*install, "--no-deps", "-e", "."]]
    commands.append([PYTHON, "-m", "compileall", "-q", "src"])
    for command in commands:
        # Standard output is kept for results.
        if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
            sys.exit("Setting up failed: see the messages above, then run the command again.")
    STAMP.write_text(wanted_stamp())


def run_checks(pytest_arguments: list) -> int:
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports", "--no-cache"],
        ["pytest", "--numprocesses=2", "--dist=loadfile", *pytest_arguments],
    ]
    statuses = [
        subprocess.call([PYTHON.with_name(tool), *rest], cwd=ROOT) for tool, *rest in checks
    ]
    return int(any(statuses))


def main(arguments: list) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("tacbook needs Python 3.11 or later.")
    set_up()
    if arguments[:1] == ["test"]:
        return run_checks(arguments[1:])
    command = [str(PYTHON), "-P", "-m", "tacbook", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that signals reach tacbook itself
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
