"""A small year with chapters of an analyst's own, for tests to vary."""

import io
import json
from pathlib import Path

import nbformat
from PIL import Image

from support.files import write
from support.years import INPUTS_2008


def notebook(path, *cells):
    """A cell that starts with "md " is Markdown. A pair has the cell's metadata second."""

    def cell(source, metadata=None):
        make = nbformat.v4.new_markdown_cell if source[:3] == "md " else nbformat.v4.new_code_cell
        return make(source.removeprefix("md "), metadata=metadata or {})

    made = [cell(*each) if isinstance(each, tuple) else cell(each) for each in cells]
    return write(nbformat.writes(nbformat.v4.new_notebook(cells=made)), path)


def own_year(folder=".", section=None, **document):
    content = {"year": 2008, "document": document, "omp08": {**INPUTS_2008, **(section or {})}}
    return write(json.dumps(content, indent=1), Path(folder, "2008.yml"))


def picture(colour, kind="PNG"):
    Image.new("RGB", (120, 60), colour).save(buffer := io.BytesIO(), kind)
    return buffer.getvalue()
