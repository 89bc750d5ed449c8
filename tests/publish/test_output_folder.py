"""A build never removes or overwrites a file that it did not write."""

import json
import shutil
from pathlib import Path

import pytest

from support.files import contents, write
from tacbook import InputError
from tacbook.publish.workspace.output_folder import MANIFEST, OutputFolder


def install(files, out="out"):
    shutil.rmtree("finished", ignore_errors=True)
    for name, text in files.items():
        write(text, f"finished/{name}")
    warnings = []
    OutputFolder(Path(out)).replace_build(Path("finished"), warnings.append)
    return warnings


def visible():
    return {name: data.decode() for name, data in contents("out").items() if name != MANIFEST}


def test_only_its_own_stale_files_go():
    install({"html/a.html": "1", "old/b.html": "1"})
    write("mine", "out/html/notes.txt")
    install({"html/a.html": "2"})
    assert visible() == {"html/a.html": "2", "html/notes.txt": "mine"}
    assert not Path("out/old").exists()


@pytest.mark.parametrize("obstacle", ["results.json", "html", "results.json/inside"])
def test_someone_elses_file_in_the_way_is_refused(obstacle):
    write("mine", f"out/{obstacle}")
    with pytest.raises(InputError, match="tacbook did not write it"):
        install({"results.json": "1", "html/a.html": "1"})
    assert visible() == {obstacle: "mine"}


def test_an_edited_file_is_kept():
    install({"report.docx": "1", "gone.txt": "1"})
    write("my edits", "out/report.docx")
    write("more edits", "out/gone.txt")
    (warning,) = install({"report.docx": "2"})
    assert "report-edited-1.docx" in warning
    assert visible() == {
        "report.docx": "2",
        "report-edited-1.docx": "my edits",
        "gone.txt": "more edits",
    }


def test_a_manifest_cannot_reach_outside_the_folder():
    install({"a": "1"})
    outside = write("1", "outside")
    digest = json.loads(Path("out", MANIFEST).read_text("utf-8"))["a"]
    write(json.dumps({"../outside": digest, str(outside.resolve()): digest}), f"out/{MANIFEST}")
    install({"b": "1"})
    assert outside.exists()


def test_a_file_is_not_a_folder():
    with pytest.raises(InputError, match="is a file; expected a folder"):
        install({"a": "1"}, out=write("mine", "file") / "build")


@pytest.mark.parametrize("fault", [OSError, KeyboardInterrupt])
@pytest.mark.parametrize("failing_move", range(7))
def test_a_fault_at_any_move_restores_the_old_build(monkeypatch, fault, failing_move):
    install({"a": "1", "b": "1", "stale": "1"})
    before, moves, replace = contents("out"), iter(range(100)), Path.replace

    def faulty(source, target):
        if next(moves) == failing_move:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", faulty)
    with pytest.raises(fault):
        install({"a": "2", "b": "2"})
    assert contents("out") == before
