"""Output in a narrow encoding, and arguments as Windows passes them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tacbook
from support import BUILT_IN, COMMAND, ROOT, write
from tacbook.cli import running
from tacbook.cli.encodings import as_printed
from tacbook.records.procedure_files import open_procedure
from tacbook.rules.differences import rule_differences
from tacbook.rules.loading import built_in

LOWER = ["calc", "2008", "--set", "omp08.previous_anchovy_tac_t=300000"]


def printed(arguments, encoding):
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    result = subprocess.run([*COMMAND, *arguments], capture_output=True, env=environment)
    return (result.stdout + result.stderr).decode(encoding)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["calc", "2008"], "-71 660 t"),
        (LOWER, "-22 500 t"),  # 0.75 × 300 000, against 247 500
        (["diff", "2008", "example"], "Directed sardine TAC"),
        (["procedure"], "OMP-14"),
        (["calc", "δ−≥.yml"], "delta->=.yml: no such"),
        (["cpue", "horse-mackerel", "--help"], "of delta"),
    ],
)
def test_output_is_legible(arguments, expected, encoding):
    text = printed(arguments, encoding)
    assert expected in text
    assert not re.search(r"\\[ux][0-9a-f]{2}|Traceback|\?", text)


def test_every_character_that_tacbook_uses_has_a_short_stand_in():
    files = (p for p in (ROOT / "src").rglob("*") if p.suffix in (".py", ".yml", ".csv"))
    used = set("".join(path.read_text("utf-8") for path in files)) | set("\u00a0\u202f\u2009é")
    with Path("out.txt").open("w", encoding="ascii") as stream:
        assert [c for c in used if len(as_printed(c, stream)) > len("epsilon")] == []
        assert as_printed("α ≥ −1½ ± 鰯", stream).startswith("alpha >= -1 1/2 +/- [cjk")


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_procedure_printed_in_ascii_keeps_its_rules(name):
    copy = write(printed(["procedure", name], "ascii"))
    assert not rule_differences(built_in(name), open_procedure(str(copy)))


def test_a_procedure_redirected_to_a_file_is_exact():
    with Path("copy.yml").open("wb") as file:
        environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
        subprocess.run([*COMMAND, "procedure", "omp08"], stdout=file, env=environment, check=True)
    assert Path("copy.yml").read_bytes() == built_in("omp08").sources[0].content


class Windows:
    """The os module, as the argument parser would find it there."""

    name = "nt"

    def __getattr__(self, name):
        return getattr(os, name)


@pytest.mark.parametrize("reason", ["*", "~", "~/x", "%HOME% or $HOME", "[a]?"])
def test_windows_gets_a_reason_as_typed(monkeypatch, reason):
    import typer.core

    class Seen(BaseException):
        pass

    def archive(file, records, reason, **options):
        raise Seen(file, reason)

    write("", "a1")
    monkeypatch.setattr(tacbook, "archive", archive)
    monkeypatch.setattr(typer.core, "os", Windows())
    arguments = ["archive", "~/2008.yml", "--reason", reason]
    monkeypatch.setattr(sys, "argv", ["tacbook", *arguments])
    with pytest.raises(Seen) as seen:
        running._dispatch(running._with_home_folders(arguments))
    assert seen.value.args == (f"{Path.home()}/2008.yml", reason)
