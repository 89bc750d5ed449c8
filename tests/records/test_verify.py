import json
import random
import shutil
import subprocess
import zipfile
from pathlib import Path

import bagit
import pytest

import tacbook
from support.files import ROOT, contents, write
from support.programs import run

FORMAT_1 = ROOT / "tests" / "records" / "format-1.zip"


@pytest.fixture
def record(quick_builds):
    return tacbook.archive("2008").path


def verdict(path, **options):
    (only,) = tacbook.verify(path, **options)
    return only


def edit(record, name, change):
    """Change a JSON file and regenerate the checksums, as a careful forger would."""
    path = record / "data" / name
    data = json.loads(path.read_bytes())
    change(data)
    write(json.dumps(data), path)
    bagit.Bag(str(record)).save(manifests=True)


@pytest.mark.slow
def test_one_changed_byte_in_any_file_is_found(record):
    generator = random.Random(8493)
    for name, original in contents(record).items():
        is_manifest = "manifest" in name
        positions = range(len(original)) if name.startswith("tag") else [0, len(original) // 2, -1]
        for position in positions:
            damaged = bytearray(original)
            damaged[position] ^= generator.choice([1, 7, 32, 128])
            write(bytes(damaged), record / name)
            found = verdict(record)
            assert not found.passed, (name, position)
            assert is_manifest or found.outcome == "altered"
            assert name in " ".join(found.details)
        write(original, record / name)
    assert verdict(record).passed


def test_missing_and_extra_files_are_named(record):
    (record / "data/html/index.html").unlink()
    write("x", record / "data/notes.txt")
    write("x", record / "beside.txt")
    result = run("verify", record)
    assert result.returncode == 1
    for words in (
        "files altered",
        "data/html/index.html is missing",
        "data/notes.txt is extra",
        "beside.txt is extra",
    ):
        assert words in result.stdout


def test_an_edited_limit_is_found_though_the_checksums_were_regenerated(record):
    edit(
        record,
        "results.json",
        lambda d: d["procedures"]["omp08"]["limits"].update(sardine_tac=95000),
    )
    found = verdict(record)
    assert found.outcome == "differs"
    assert found.details[0].startswith(
        "first at omp08 limit sardine_tac: 95000 in the record, 90776.09"
    )


@pytest.mark.parametrize(("relative", "passes"), [(5e-10, True), (2e-9, False)])
def test_the_first_step_that_differs_is_named_with_both_versions(record, relative, passes):
    def nudge(data):
        for step in data["procedures"]["omp08"]["steps"][3:]:
            step["value"] *= 1 + relative

    edit(record, "results.json", nudge)
    edit(record, "record.json", lambda data: data.update(tacbook="0.9"))
    found = verdict(record, rebuild=True)
    assert found.passed == passes
    assert f"made by tacbook 0.9, recomputed by tacbook {tacbook.__version__}" in found.summary
    assert found.details[0].startswith(
        "the report was not rebuilt" if passes else "first at omp08 step sardine_tac:"
    )


def test_rebuilding_finds_an_edited_page(record):
    write("another page\n", record / "data/html/index.html")
    bagit.Bag(str(record)).save(manifests=True)
    assert verdict(record).passed
    assert verdict(record, rebuild=True).details == ("data/html/index.html differs when rebuilt",)


def test_no_code_in_a_record_is_run(record):
    for name in (
        "tacbook/__init__.py",
        "sitecustomize.py",
        "notebooks/omp08.py",
        "inputs/numpy.py",
    ):
        write(f"open({str(Path('ran').resolve())!r}, 'w')", record / "data" / name)
    bagit.Bag(str(record)).save(manifests=True)
    assert run("verify", record).returncode == 0
    assert not Path("ran").exists()


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_record_survives_git_with_windows_line_ends(record):
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=t", "-c", "user.email=t@example.org"]
    for command in (
        ["init", "-q"],
        ["add", "records"],
        ["commit", "-qm", "x"],
        ["clone", "-q", ".", "c"],
    ):
        subprocess.run([*git, *command], check=True, capture_output=True)
    assert b"\r\n" in Path("c/records/index.html").read_bytes()  # so git did convert
    assert verdict("c/records").passed


def test_changed_line_ends_are_named_as_the_cause(record):
    for name, content in contents(record).items():
        if not name.endswith(".whl"):
            write(content.replace(b"\n", b"\r\n"), record / name)
    found = verdict(record)
    assert found.outcome == "altered"
    (detail,) = found.details
    assert "the line ends were changed" in detail


def test_a_newer_format_is_refused(record):
    edit(record, "record.json", lambda data: data.update(format=5))
    result = run("verify", record)
    assert result.returncode == 2
    assert "has format 5, which is newer than the 4 that this tacbook reads" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["../x", "data/../../x", "/x", "C:/x", "data\\..\\..\\x", "~/x"])
def test_a_manifest_that_points_outside_is_refused(record, name):
    with (record / "manifest-sha256.txt").open("a") as manifest:
        manifest.write(f"{'0' * 64}  {name}\n")
    found = verdict(record)
    assert found.outcome == "refused"
    assert "points outside the record" in found.details[0]


def test_a_folder_of_records_is_checked_to_the_end(record):
    tacbook.archive("2021")
    (record / "bagit.txt").unlink()
    assert [each.outcome for each in tacbook.verify("records")] == ["altered", "verified"]
    Path("empty").mkdir()
    assert run("verify", "empty").returncode == 2


def test_a_record_of_format_1_still_opens_and_recomputes():
    assert [each.outcome for each in tacbook.verify(FORMAT_1)] == ["verified"]
    with zipfile.ZipFile(FORMAT_1) as archive:
        archive.extractall("old")
    (record,) = Path("old").glob("*/v1")
    bagit.Bag(str(record)).validate()
    results = tacbook.calculate(record)
    assert results.limits["omp14"]["anchovy_final_tac"] == pytest.approx(215_587.7, abs=0.05)
    assert results.edition.version.number == 1
    assert tacbook.new_year(2023, record)


@pytest.mark.parametrize("command", [tacbook.calculate, tacbook.build, tacbook.archive])
@pytest.mark.parametrize("inside", ["", "data/inputs/year.yml"])
def test_an_edited_record_is_not_computed_from(record, command, inside):
    path = record / "data/inputs/year.yml"
    write(path.read_bytes() + b"# edited\n", path)
    with pytest.raises(tacbook.InputError, match="does not match its checksum"):
        command(record / inside)
    assert tacbook.calculate(shutil.copytree(path.parent, "copy")).year == 2008


def test_a_record_of_format_2_still_opens_and_recomputes():
    stored = FORMAT_1.with_name("format-2.zip")
    assert [each.outcome for each in tacbook.verify(stored)] == ["verified"] * 2
    with zipfile.ZipFile(stored) as archive:
        archive.extractall("old")
    assert tacbook.calculate("old/2031/v1").limits["herring"] == {"tac": pytest.approx(84_000)}
    assert "with delta: from_data" in " ".join(tacbook.calculate("old/year/v1").warnings)
    assert tacbook.new_year(2032, "old/2031/v1")


def test_a_gap_among_the_versions_is_pointed_out(record):
    later = record.rename(record.with_name("v2"))
    gap, renamed = verdict("records").details
    assert gap == "warning: this folder lacks the earlier v1"
    assert verdict(later).details == (renamed,)
    assert "was archived as version 1" in renamed


def test_an_empty_manifest_is_one_fault(record):
    write("", record / "manifest-sha256.txt")
    assert len(verdict(record).details) == 1


@pytest.mark.slow
def test_a_zip_file_that_cannot_be_used_is_named_as_one(record):
    whole = Path(shutil.make_archive("whole", "zip", record))
    with pytest.raises(tacbook.InputError, match="unzip it first"):
        tacbook.calculate(whole)
    with pytest.raises(tacbook.InputError, match="damaged zip file"):
        tacbook.verify(write(whole.read_bytes()[:5000], "cut.zip"))
