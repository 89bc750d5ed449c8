"""A year or a study gives the same inputs from its folder and from a snapshot."""

from pathlib import Path

from samples.herring import herring_year
from samples.herring_study import study
from tacbook.simulation.study.reader import read_study
from tacbook.years.year_file import read_year_file


def test_a_folder_notes_the_paths_that_it_read():
    path = herring_year()
    year_file = read_year_file(path)
    procedure = year_file.procedures["herring"].sources[0].path
    assert year_file.file_source.paths_read == [Path(path), procedure, Path("surveys.csv")]


def test_a_years_snapshot_keeps_its_name_and_its_fingerprint():
    original = read_year_file(herring_year())
    original.write_snapshot(Path("copy"))
    Path("surveys.csv").unlink()
    copy = read_year_file("copy")
    assert (original.is_snapshot, copy.is_snapshot) == (False, True)
    assert (copy.file_name, copy.fingerprint) == (original.file_name, original.fingerprint)


def test_a_studys_snapshot_keeps_its_name_and_its_fingerprint():
    original = read_study(study())
    original.files.write_snapshot(Path("copy/inputs"), original.start)
    copy = read_study("copy")
    assert copy.files.is_snapshot
    assert copy.files.file_name == original.files.file_name
    assert copy.fingerprint == original.fingerprint
