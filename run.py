"""Set up tacbook's environment, then run a tacbook command, JupyterLab or the checks.

python run.py build 2008
python run.py lab [JUPYTERLAB ARGUMENTS]
python run.py test [--all] [PYTEST ARGUMENTS]

This file has to run on a Python too old for tacbook, to find a better one.
"""

import sys

try:
    import hashlib
    import json
    import os
    import shutil
    import signal
    import subprocess
    from pathlib import Path
except KeyboardInterrupt:
    sys.exit(130)

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
STAMP = ENVIRONMENT / "tacbook-installed"
# The versions for which every pin in requirements.txt has a wheel, the newest first.
PYTHONS = ("3.15", "3.14", "3.13", "3.12", "3.11")
UV = "uv==0.13.15"
EXTRAS = {"test": "dev", "lab": "lab"}
# Importing these compiles the few thousand files that are used, out of tens of thousands.
WARM_UP = (
    "tacbook.publish.stages.run_notebooks, tacbook.publish.stages.typeset",
    "tacbook.cli.commands, tacbook.publish.documents.year_report, "
    "tacbook.report.plots.series_plots",
)
JUPYTEXT_BY_DEFAULT = {
    "@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"python": "Jupytext Notebook"}}
}


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def wait_for(*commands: list, **options: object) -> tuple:
    """Run them side by side. Gives their statuses, and whether Ctrl-C was pressed meanwhile.

    Ctrl-C reaches them too, and subprocess.call would kill them before they had cleaned up.
    """
    presses = []
    usual = signal.getsignal(signal.SIGINT)
    if usual != signal.SIG_IGN:  # as in a background job, whose children must ignore it too
        signal.signal(signal.SIGINT, lambda *_: presses.append(True))
    try:
        running = [subprocess.Popen(list(map(str, each)), **options) for each in commands]
        return [each.wait() for each in running], bool(presses)
    finally:
        signal.signal(signal.SIGINT, usual)


def all_succeed(*commands: list, **options: object) -> bool:
    statuses, was_interrupted = wait_for(*commands, **options)
    if was_interrupted:
        raise KeyboardInterrupt
    return not any(statuses)


def succeeds(*command: object, quietly: bool = False) -> bool:
    output = subprocess.DEVNULL if quietly else sys.stderr  # standard output is kept for results
    try:
        return all_succeed(list(command), cwd=ROOT, stdout=output, stderr=output)
    except OSError:
        return False


def another_python() -> list:
    """The command for an installed Python that will do."""
    stamp = read_stamp()
    last_used = [[stamp["python"]]] if "python" in stamp else []
    named = [each for v in PYTHONS for each in ([f"python{v}"], ["py", f"-{v}"])]
    suits = f"import sys, venv; sys.exit('%d.%d' % sys.version_info[:2] not in {PYTHONS})"
    for command in last_used + named:
        if succeeds(*command, "-c", suits, quietly=True):
            return command
    sys.exit(
        f"tacbook runs on Python {PYTHONS[-1]} to {PYTHONS[0]}, and this is Python "
        f"{sys.version_info[0]}.{sys.version_info[1]}. Install one of those from python.org, "
        "and run the command again."
    )


def wanted_stamp() -> dict:
    pins = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return {
        "made_for": [os.path.realpath(sys.base_prefix), sys.version, str(ROOT)],
        "pins": hashlib.sha256(b"".join(pins)).hexdigest(),
    }


def site_packages() -> list:
    return [*ENVIRONMENT.glob("Lib/site-packages"), *ENVIRONMENT.glob("lib/*/site-packages")]


def contents() -> list:
    """Enough of the environment to show that a part of it has been deleted."""
    folders = [ENVIRONMENT, *site_packages()]
    return [each.name for folder in folders for each in folder.glob("[!._]*")]


def read_stamp() -> dict:
    """It is written last, so a set-up that failed has none."""
    try:
        stamp = json.loads(STAMP.read_text("utf-8"))
    except (OSError, ValueError):
        return {}
    is_sound = isinstance(stamp, dict) and PYTHON.exists()
    return stamp if is_sound and set(stamp.get("contents", ())) <= set(contents()) else {}


def make_environment() -> None:
    import venv

    try:
        if ENVIRONMENT.is_symlink() or ENVIRONMENT.is_file():
            ENVIRONMENT.unlink()
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"Cannot make {ENVIRONMENT} again ({error}). Close whatever is using it.")


def pip() -> list:
    """Outside the environment if this Python has a recent one, since putting pip in is slow."""
    options = ["install", "--quiet", "--disable-pip-version-check"]
    outside = [sys.executable, "-m", "pip", "--python", PYTHON]
    if succeeds(*outside, "--version", quietly=True):
        return [*outside, *options]
    if not succeeds(PYTHON, "-m", "ensurepip", quietly=True):
        sys.exit("This Python has no pip. On Debian or Ubuntu, install the package python3-venv.")
    return [PYTHON, "-m", "pip", *options]


def find_uv() -> object:
    uv = shutil.which("uv", path=str(SCRIPTS)) or shutil.which("uv")
    if not uv and succeeds(*pip(), "--only-binary=uv", UV, quietly=True):
        return shutil.which("uv", path=str(SCRIPTS))
    return uv


def install(extras: list) -> None:
    project = f".[{','.join(extras)}]" if extras else "."
    what = ["--constraint", "requirements.txt", "--editable", project]
    uv = find_uv()
    compiled = ["--compile-bytecode"] if extras else []
    if uv and succeeds(uv, "pip", "install", "--quiet", *compiled, "--python", PYTHON, *what):
        return
    # uv does not read pip's settings, so a proxy or a mirror may work only with pip.
    tell("uv could not be used, so pip is installing instead. This takes a few minutes.")
    if not succeeds(*pip(), *what):
        sys.exit("Setting up failed: see the messages above, then run the command again.")


def point_to_source() -> None:
    """By a relative path: before 3.13, Python reads a .pth file in Windows' own code page."""
    for folder in site_packages():
        for path in folder.glob("*tacbook*.pth"):
            path.unlink()  # it may be a link into uv's cache
            path.write_text(os.path.relpath(ROOT / "src", path.parent) + "\n", "ascii")


def put_source_on_path() -> None:
    """Python skips a .pth file that is flagged hidden, as iCloud flags whatever is in .venv."""
    folders = [str(ROOT / "src"), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, folders))


def warm_up() -> None:
    no_traceback = "import signal; signal.signal(signal.SIGINT, signal.SIG_DFL)"
    commands = [[PYTHON, "-P", "-c", f"{no_traceback}; import {modules}"] for modules in WARM_UP]
    if not all_succeed(*commands):
        sys.exit("The packages were installed, but do not load: see the messages above.")


def set_up(extra: str) -> None:
    wanted, found = wanted_stamp(), read_stamp()
    is_ours = found.get("made_for") == wanted["made_for"]
    installed = found.get("extras", []) if is_ours else []
    extras = sorted({*installed, extra} - {""})
    if is_ours and found["pins"] == wanted["pins"] and extras == installed:
        return
    tell("Adding to .venv." if is_ours else "Setting up .venv. This takes about a minute, once.")
    if is_ours:
        STAMP.unlink()
    else:
        make_environment()
    install(extras)
    point_to_source()
    warm_up()
    made = {"extras": extras, "python": os.path.realpath(sys.executable), "contents": contents()}
    STAMP.write_text(json.dumps({**wanted, **made}), "utf-8")


def run_checks(pytest_arguments: list) -> int:
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports", "--no-cache"],
        ["pytest", "--numprocesses=2", "--dist=loadfile", *pytest_arguments],
    ]
    passed = [all_succeed([SCRIPTS / tool, *rest], cwd=ROOT) for tool, *rest in checks]
    return int(not all(passed))


def lab_command(arguments: list) -> list:
    """The notebooks are .py files, which JupyterLab would otherwise open as text."""
    settings = ENVIRONMENT / "share" / "jupyter" / "lab" / "settings"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "overrides.json").write_text(json.dumps(JUPYTEXT_BY_DEFAULT), "utf-8")
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, before the user's own
    place = [f"--ServerApp.root_dir={ROOT}", "--LabApp.default_url=/lab/tree/notebooks"]
    return [str(PYTHON), "-P", "-m", "jupyterlab", *place, *arguments]


def hand_over(command: list) -> int:
    if os.name != "nt":
        os.execvp(command[0], command)  # so that signals reach the program itself
    (status,), _ = wait_for(command)
    return status


def main(arguments: list) -> int:
    if f"{sys.version_info[0]}.{sys.version_info[1]}" not in PYTHONS:
        return hand_over([*another_python(), str(ROOT / "run.py"), *arguments])
    # Without compiled files, every command would take several times as long.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    put_source_on_path()
    command = arguments[0] if arguments else ""
    set_up(EXTRAS.get(command, ""))
    if command == "test":
        return run_checks(arguments[1:])
    if command == "lab":
        return hand_over(lab_command(arguments[1:]))
    return hand_over([str(PYTHON), "-P", "-m", "tacbook", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
