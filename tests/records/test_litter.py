"""What Finder, Explorer and Office leave in a folder harms no record."""

import zipfile
from pathlib import Path

import pytest

import tacbook
from support.files import ROOT, contents, write

LITTER = [
    ".DS_Store",
    "data/.DS_Store",
    "data/._results.json",
    "data/inputs/._year.yml",
    "__MACOSX/data/._record.json",
    "desktop.ini",
    "data/html/Desktop.ini",
    "data/html/Thumbs.db",
    "data/~$c-report-2008.docx",
]
APPLE_DOUBLE = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"


@pytest.fixture
def record(quick_builds):
    return tacbook.archive("2008").path


@pytest.mark.slow
@pytest.mark.parametrize("name", LITTER)
def test_a_record_verifies_with_a_note_and_is_not_archived_again(record, name):
    assert tacbook.verify(record)[0].details == ()
    write(APPLE_DOUBLE, record / name)
    (verdict,) = tacbook.verify("records")
    assert verdict.passed
    assert verdict.details == (
        f"note: ignored {name}, left by a desktop or by a program that opened it",
    )
    assert not tacbook.archive("2008").is_new
    assert "~" not in Path("records/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    "name", ["notes.txt", ".hidden", "data/~report.docx", "data/._x/y.txt", "data/my.DS_Store"]
)
def test_any_other_extra_file_fails(record, name):
    write(APPLE_DOUBLE, record / ".DS_Store")
    write("mine", record / name)
    (verdict,) = tacbook.verify(record)
    assert verdict.outcome == "altered"
    assert verdict.details[0].startswith(f"{name} is extra")


@pytest.mark.parametrize("zipped", ["records", "records/2008", "records/2008/v1"])
def test_a_zip_as_finder_makes_it(record, zipped):
    with zipfile.ZipFile("Archive.zip", "w") as archive:
        for name, content in contents(zipped).items():
            path = Path(Path(zipped).name, name)
            archive.writestr(path.as_posix(), content)
            shadow = Path("__MACOSX", path.with_name(f"._{path.name}"))
            archive.writestr(shadow.as_posix(), APPLE_DOUBLE)
    (verdict,) = tacbook.verify("Archive.zip")
    assert verdict.passed
    assert "__MACOSX/" in verdict.details[0]


def test_litter_among_the_records_and_the_year_files_is_passed_over(record):
    write((ROOT / "params/2021.yml").read_bytes(), "params/2021.yml")
    for name in ("params/._2021.yml", "records/__MACOSX/v1/._bagit.txt", "records/2008/._v1"):
        write(APPLE_DOUBLE, name)
    progress = []
    assert tacbook.archive("2021", progress=progress.append).is_new
    assert not [line for line in progress if "warning" in line]
    assert [each.passed for each in tacbook.verify("records")] == [True, True]
    assert "MACOSX" not in Path("records/index.html").read_text("utf-8")
    assert tacbook.new_year(2022, out="next.yml") == [Path("next.yml")]
