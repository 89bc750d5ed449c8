"""Running the tacbook command, LibreOffice and R."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.files import write
from tacbook.base.rscript import find_rscript, installed_versions
from tacbook.publish.companions.r_file import r_file

COMMAND = [sys.executable, "-m", "tacbook"]


def run(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", stdin=subprocess.DEVNULL, **options
    )


def libreoffice(files, to, folder):
    """Convert files, and return the results in order. CI must have LibreOffice."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        assert not os.environ.get("CI"), "LibreOffice is not installed"
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={Path('libreoffice').resolve().as_uri()}"
    for start in range(0, len(files), 100):
        options = ["--headless", "--convert-to", to, "--outdir", folder]
        subprocess.run(
            [program, profile, *options, *files[start : start + 100]],
            check=True,
            capture_output=True,
        )
    return [Path(folder, f"{Path(file).stem}.{to.partition(':')[0]}") for file in files]


def require_r(*packages):
    """Rscript's path. The test is skipped if R or one of these packages is missing."""
    program = find_rscript()
    installed = installed_versions(program, packages) if program and packages else {}
    missing = [name for name in packages if name not in installed] if program else ["R"]
    if missing:
        assert not os.environ.get("CI"), f"{missing[0]} is not installed"
        pytest.skip(f"{missing[0]} is not installed, so what needs it is not tested")
    return program


def rscript(*arguments):
    command = [require_r(), "--vanilla", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")


def in_r(results, section, changes):
    """For each set of arguments, the steps by id, or else the reason for the refusal."""
    write(r_file(results), "rule.R")
    typed = ((f"`{k}` = {'NA' if v is None else float(v)}" for k, v in e.items()) for e in changes)
    calls = "".join(f"show({', '.join(each)})\n" for each in typed)
    script = f"""source("rule.R")
        show <- function(...) base::cat(base::tryCatch({{
          steps <- base::unlist(`{section}`(...))
          pairs <- base::paste(base::names(steps), base::sprintf("%.17g", steps), collapse = " ")
          base::paste("=", pairs)
        }}, error = base::conditionMessage), "\\n", sep = "")
        {calls}"""
    done = rscript(write(script, "trials.R"))
    assert (done.returncode, done.stderr) == (0, "")

    def steps_in(words):
        values = (float(each.replace("NA", "nan")) for each in words[1::2])
        return dict(zip(words[::2], values, strict=True))

    lines = done.stdout.splitlines()
    assert len(lines) == len(changes)
    return [steps_in(each.split()[1:]) if each.startswith("= ") else each for each in lines]
