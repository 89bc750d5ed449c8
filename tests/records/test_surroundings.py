"""What other programs, renamed folders and full disks do to records and builds."""

import errno
import os
import shutil
import sys
from pathlib import Path

import pytest

import tacbook
from samples.herring import herring_year
from samples.herring_study import study
from support.files import contents, write
from support.programs import run
from tacbook.publish.documents import year_build

LEFT = (
    ".~lock.a.xlsx#",
    ".ipynb_checkpoints/a.ipynb",
    ".directory",
    "~WRL0001.tmp",
    "a\uf03aZone.Identifier",
)


def test_what_a_program_leaves_in_a_record_gets_a_note(quick_builds):
    record = tacbook.archive(herring_year()).path
    for name in LEFT:
        write("x", record / "data" / name)
    (verdict,) = tacbook.verify(record)
    assert verdict.passed and verdict.details[0].startswith("note: ignored")
    assert not tacbook.archive("2031.yml").is_new


def test_swapped_versions_are_said_and_the_later_one_is_carried(quick_builds):
    first = tacbook.archive(herring_year()).path
    second = tacbook.archive(herring_year(previous=100_000), reason="Mended").path
    for old, new in ((first, "spare"), (second, first), ("spare", second)):
        Path(old).rename(new)
    assert all("was archived as version" in each.details[0] for each in tacbook.verify("records"))
    lines = []
    path, *_ = tacbook.new_year(2032, first.parent, progress=lines.append)
    assert "previous_tac_t: 80000" in path.read_text("utf-8")
    assert any("has been renamed" in each for each in lines)
    with pytest.raises(tacbook.InputError, match="has been renamed"):
        tacbook.archive(herring_year(previous=95_000), reason="Again")


@pytest.mark.slow
def test_a_report_does_not_replace_one_of_another_kind(quick_builds):
    tacbook.simulate(study(), out="study")
    tacbook.build("2031.yml", "year")
    before = contents("study")
    with pytest.raises(tacbook.InputError, match="holds the report of a study"):
        tacbook.build("2031.yml", "study")
    with pytest.raises(tacbook.InputError, match="holds the report of a year"):
        tacbook.simulate("study.yml", out="year")
    assert contents("study") == before


@pytest.mark.slow
def test_another_environment_and_docutils_settings_have_no_effect(report_of):
    version = ".".join(map(str, sys.version_info[:2]))
    for folder in (f"other/lib/python{version}/site-packages", "other/Lib/site-packages"):
        write("raise SystemExit(9)", f"{folder}/matplotlib.py")
    write(
        "[html writers]\ninitial_header_level: 4\n[general]\nid_prefix: mine-\n", "home/.docutils"
    )
    home = dict.fromkeys(("HOME", "USERPROFILE"), str(Path("home").resolve()))
    environment = {**os.environ, **home, "VIRTUAL_ENV": str(Path("other").resolve())}
    assert run("build", "2008", "--out", "out", env=environment).returncode == 0
    assert contents("out/html") == contents(report_of("2008").folder / "html")


def test_a_full_output_disk_is_named(quick_builds, monkeypatch):
    def fail(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", fail)
    with pytest.raises(
        tacbook.BuildError, match=r"^the disk that holds out is full; make room on it$"
    ):
        tacbook.build("2008", "out")


def test_a_full_temporary_disk_is_named(monkeypatch):
    def fail(*_, **__):
        monkeypatch.setattr(shutil, "disk_usage", lambda _: usage._replace(free=0))
        raise tacbook.BuildError("the build stopped early, with status 1")

    usage = shutil.disk_usage(".")
    monkeypatch.setattr(year_build, "build_document", fail)
    with pytest.raises(
        tacbook.BuildError, match=r"is full; make room on it, or name another.*TMPDIR"
    ):
        tacbook.build("2008", "out")
