"""Reading a notebook, making it ready for papermill, and saving it so that it can be run again."""

import json
import logging
import posixpath
import re
from pathlib import Path
from typing import Any

import jupytext
from nbformat import v4, validate

from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import BuildError, quoted
from tacbook.publish.running.tailoring import tailor
from tacbook.publish.workspace.document import ChapterFile

_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
_KEPT_METADATA = ("tags", "mystnb")
_ADDRESS = re.compile(r"(?<= at 0x)[0-9a-fA-F]+(?=>)")
_STYLE_ID = re.compile(r"\bT_[0-9a-f]{5}(?![0-9a-z])")
_RUN_AGAIN = (
    "*tacbook saved this notebook as it ran it for the report. To run it again, copy the whole "
    "build, open this file there with JupyterLab, and choose Run All Cells. It reads the inputs in "
    "`{inputs}`, so it has to stay in its folder. From that folder, "
    "`papermill {name}.ipynb again.ipynb` does the same.*"
)

# It warns of a notebook that has no cell for its parameters, which is no fault here.
logging.getLogger("papermill").setLevel(logging.ERROR)


def read(text: str, shown: str) -> Any:
    """Each cell's id has its place in the file, by which a message names it."""
    suffix = Path(shown).suffix.lower()[1:]
    form = "md:myst" if suffix == "md" and "{code-cell}" in text else suffix
    try:
        notebook = v4.upgrade(jupytext.reads(text, form))  # type: ignore[no-untyped-call]
        language = notebook.metadata.get("kernelspec", {}).get("language", "python")
        for number, cell in enumerate(notebook.cells, 1):
            cell.id, cell.source = f"cell-{number}", "".join(cell.source)
            cell.metadata = {
                key: cell.metadata[key] for key in _KEPT_METADATA if key in cell.metadata
            }
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
        notebook.metadata = {"kernelspec": _KERNEL}
        validate(notebook)
    except Exception as error:  # jupytext, YAML and nbformat each have their own
        cause = str(error).strip().partition("\n")[0]
        raise BuildError(f"{shown}: cannot be read as a notebook: {quoted(cause, 200)}") from error
    if str(language).lower() != "python":
        raise BuildError(f"{shown}: is in {quoted(language)}, and tacbook runs only Python")
    return notebook


def default_of(notebook: Any, parameter: str) -> str:
    """The text that its cell of parameters gives to that one, or else an empty string."""
    for cell in notebook.cells:
        assigned = _assignment(parameter).search(cell.source)
        if "parameters" in _tags(cell) and assigned and assigned[2] != "None":
            return assigned[2][1:-1]
    return ""


def _assignment(name: str) -> re.Pattern[str]:
    return re.compile(rf"""^{name} *(: *\w+ *)?= *("[^"\n]*"|'[^'\n]*'|None)(?= *(#.*)?$)""", re.M)


def prepared(notebook: Any, chapter: ChapterFile, progress: Progress) -> Any:
    """The notebook as it is to be run for this chapter."""
    emptied = tailor(notebook.cells, chapter.subject) if chapter.subject else []
    if emptied and chapter.is_own:
        cells = "cells" if len(emptied) > 1 else "cell"
        numbers = listed([cell.id.removeprefix("cell-") for cell in emptied])
        progress(
            f"note: {chapter.shown}: the words of {cells} {numbers} are left out, since the "
            "procedure is not the paper's"
        )
    notebook.cells = [
        cell for cell in notebook.cells if cell.source.strip() or "appendix" in _tags(cell)
    ]
    _make_defaults(notebook.cells, chapter.parameters)
    return notebook


def _tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", ()))


def _make_defaults(cells: list[Any], parameters: dict[str, str]) -> None:
    """Write the parameters into the notebook's own cell for them.

    Otherwise a rerun that is given only some of them would take the rest from a demonstration.
    """
    cells[:] = [cell for cell in cells if "injected-parameters" not in _tags(cell)]
    defaults = next((cell for cell in cells if "parameters" in _tags(cell)), None)
    if defaults is None:
        defaults = v4.new_code_cell(id="parameters", metadata={"tags": ["parameters"]})  # type: ignore[no-untyped-call]
        cells.insert(0, defaults)
    for name, value in parameters.items():
        line = f"{name} = {json.dumps(value)}"
        defaults.source, replaced = _assignment(name).subn(line, defaults.source)
        if not replaced:
            defaults.source = f"{defaults.source}\n{line}".lstrip("\n")


def remove_traces_of_the_run(notebook: Any, chapter: ChapterFile) -> None:
    """Take out the times, addresses and random ids, so that each run saves the same file."""
    notebook.metadata = {
        "kernelspec": _KERNEL,
        "language_info": {"name": "python", "pygments_lexer": "python"},
        "papermill": {"parameters": chapter.parameters},
    }
    for cell in notebook.cells:
        if "injected-parameters" in _tags(cell):
            cell.id = "injected"
        cell.metadata = {
            key: cell.metadata[key] for key in _KEPT_METADATA if cell.metadata.get(key)
        }
        for output in cell.get("outputs", ()):
            _remove_random_parts(output.get("data", {}), cell.id)
    if chapter.parameters:
        inputs = posixpath.dirname(next(iter(chapter.parameters.values())))
        words = _RUN_AGAIN.format(name=chapter.name, inputs=inputs)
        tags = {"tags": ["remove-cell"]}
        notebook.cells.insert(0, v4.new_markdown_cell(words, id="run-again", metadata=tags))  # type: ignore[no-untyped-call]


def _remove_random_parts(data: dict[str, Any], cell_id: str) -> None:
    for kind in data:  # a glued value's kinds have a prefix
        if kind.endswith("text/plain"):
            data[kind] = _ADDRESS.sub("0", data[kind])
        elif kind.endswith("text/html"):
            data[kind] = _STYLE_ID.sub(f"T_{cell_id}", data[kind])


def save(notebook: Any, path: Path) -> None:
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False, default=str)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(f"{text}\n".encode(errors="replace"))
