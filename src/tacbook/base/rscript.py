"""Finding R, which is optional, and asking it what is installed."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tacbook.errors import BuildError, quoted

VARIABLE = "TACBOOK_RSCRIPT"
_PRINT_VERSIONS = (
    "cat('R', format(getRversion()), fill = TRUE); "
    "for (name in commandArgs(TRUE)) if (nzchar(system.file(package = name))) "
    "cat(name, format(packageVersion(name)), fill = TRUE)"
)


def find_rscript() -> Path | None:
    """Rscript, from TACBOOK_RSCRIPT, then the PATH, then the registry on Windows.

    Raises BuildError if the variable names no program, since another R might give other results.
    """
    if stated := os.environ.get(VARIABLE):
        if program := shutil.which(stated):
            return Path(program).absolute()
        raise BuildError(f"{VARIABLE} is {quoted(stated, 200)}; expected the path of Rscript")
    if program := shutil.which("Rscript"):
        return Path(program).absolute()
    return _in_registry()


def _in_registry() -> Path | None:
    """R's installer for Windows leaves the PATH alone, and notes its folder in the registry."""
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError), winreg.OpenKey(root, r"Software\R-core\R") as key:
                folder, _ = winreg.QueryValueEx(key, "InstallPath")
                program = Path(folder, "bin", "Rscript.exe")
                if program.is_file():
                    return program
    return None


def require_rscript(script: str) -> Path:
    """Rscript, with which to run this script. Raises BuildError if there is none."""
    if program := find_rscript():
        return program
    raise BuildError(
        f"{script} needs R, which was not found; install it from https://cran.r-project.org, or "
        f"set {VARIABLE} to the path of Rscript"
    )


def missing_package(script: str, package: str) -> BuildError:
    """The error for a script that needs an R package which is not installed."""
    return BuildError(
        f"{script} needs the R package {package}, which is not installed; in R, run "
        f'install.packages("{package}")'
    )


def installed_versions(program: Path, packages: Iterable[str]) -> dict[str, str]:
    """The version of R, and of each of these packages that is installed. None is loaded."""
    command = [str(program), "--no-init-file", "-e", _PRINT_VERSIONS, "--args", *packages]
    finished = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
    )
    if finished.returncode:
        raise BuildError(f"{program} did not run: {finished.stderr.strip()}")
    lines = [line.split() for line in finished.stdout.splitlines()]
    return {words[0]: words[1] for words in lines if len(words) == 2}
