"""What a build leaves out to save time changes nothing that it makes."""

import json
import os
import sys
from pathlib import Path

import nbformat

from support import differing_files, run, write
from tacbook.publish.unused_modules import left_out

WITHOUT_SHORTCUTS = """
import os, sys
if any(word.startswith("tacbook.publish.") for word in sys.orig_argv):
    from tacbook.publish import notebook_speed, sphinx_speed, unused_modules

    notebook_speed.skip_idle_work = lambda: None
    sphinx_speed.skip_idle_work = sphinx_speed.prepare_to_write = lambda app: None
    unused_modules.UNUSED_BY_PAPERMILL = unused_modules.UNUSED_BY_JUPYTER_BOOK = ()
    open(os.path.join(os.path.dirname(__file__), sys.orig_argv[-2]), "w").close()
"""


def test_a_build_without_them_has_the_same_bytes(report_of):
    write(WITHOUT_SHORTCUTS, "site/sitecustomize.py")
    result = run("build", "example", env={**os.environ, "PYTHONPATH": "site"})
    assert result.returncode == 0, result.stderr
    patched = {path.suffix for path in Path("site").glob("tacbook.publish.*")}
    assert patched == {".calculator", ".typesetter"}
    assert differing_files("_build/example", report_of("example").folder) == []


def test_the_saved_notebooks_are_valid(report_of):
    saved = [json.loads(path.read_bytes()) for path in report_of("example").folder.rglob("*.ipynb")]
    assert len(saved) == 3
    for notebook in saved:
        nbformat.validate(notebook)


def test_a_later_import_gets_the_real_module(monkeypatch):
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    with left_out(["colorsys", "os"]):
        from colorsys import rgb_to_hsv as stand_in
        from os import getcwd
    from colorsys import rgb_to_hsv

    assert (stand_in, getcwd) == (None, os.getcwd)
    assert rgb_to_hsv(1, 0, 0) == (0, 1, 1)
