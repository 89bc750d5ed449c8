"""Windows raises PermissionError on renaming a file that another program holds."""

import os
import time
from collections import Counter
from pathlib import Path

import pytest

import tacbook
from support.files import contents, write
from tacbook.publish.workspace.output_folder import OutputFolder


@pytest.fixture
def hold(monkeypatch):
    """Makes renames fail: of a name, or of any path; always, or the first few times."""
    monkeypatch.setattr(time, "sleep", lambda seconds: None)

    def start(name="", times=10**9):
        failures = Counter()

        def held(source, target):
            failures[source] += 1
            if name in ("", source.name) and failures[source] <= times:
                raise PermissionError(13, "in use by another process", os.fspath(source))
            return os.replace(source, target)  # noqa: PTH105

        monkeypatch.setattr(Path, "replace", held)
        monkeypatch.setattr(Path, "rename", held)

    return start


def install(text):
    for name in ("a.html", "report.pdf", "z.xlsx"):
        write(text, f"finished/{name}")
    OutputFolder(Path("out")).replace_build(Path("finished"), pytest.fail)


def test_a_moments_hold_on_every_file_stops_neither_build_nor_archive(hold, quick_builds):
    install("1")
    hold(times=3)
    install("2")
    assert Path("out/report.pdf").read_text("utf-8") == "2"
    assert tacbook.verify(tacbook.archive("2008").path)[0].passed
    assert "2008/v1" in Path("records/index.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["report.pdf", "z.xlsx"])
def test_an_open_file_is_named_and_the_last_build_stays_whole(hold, name):
    install("1")
    before = contents("out")
    hold(name)
    with pytest.raises(tacbook.BuildError) as failure:
        install("2")
    assert f"{Path('out', name)}: close it" in str(failure.value)
    assert contents("out") == before


def test_so_is_one_that_cannot_even_be_read(monkeypatch, hold):
    install("1")
    before, real = contents("out"), Path.open

    def locked(path, *arguments, **options):
        if path == Path("out/z.xlsx"):
            raise PermissionError(13, "Permission denied", os.fspath(path))
        return real(path, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", locked)
        with pytest.raises(tacbook.BuildError, match=r"z\.xlsx: close it"):
            install("2")
    assert contents("out") == before
