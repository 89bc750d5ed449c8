"""calc without options skips the argument parser, and must behave as if it had not."""

import os
import subprocess

import pytest

from support.files import ROOT, write
from support.programs import COMMAND, run

YEAR = str(ROOT / "params" / "2008.yml")


def outcome(*arguments):
    result = run(*arguments)
    return result.returncode, result.stdout, result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--json"]])
@pytest.mark.parametrize(("file", "status"), [("example", 0), ("bad year.yml", 2), ("absent", 2)])
def test_calc_is_the_same_with_and_without_the_parser(file, status, options):
    write("year: 2008\nomp08:\n  sardine_biomass_t: many\n", "bad year.yml")
    direct = outcome("calc", file, *options)
    assert direct[0] == status
    assert direct == outcome("calc", *options, "--", file)


def test_an_option_is_not_taken_for_a_year_file():
    status, printed, _ = outcome("calc", "--help")
    assert status == 0
    assert "Print the limits" in printed


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as another error")
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", [[YEAR], ["--", YEAR]])
def test_a_reader_that_has_gone_causes_no_traceback(arguments, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        result = subprocess.run(
            [*COMMAND, "calc", *arguments],
            stdout=pipe,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONUNBUFFERED": unbuffered},
        )
    assert (result.returncode, result.stderr) == (1, b"")
