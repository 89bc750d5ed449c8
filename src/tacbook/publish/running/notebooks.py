"""Running a notebook with papermill, and saving it so that it can be run again."""

import json
import logging
import re
from pathlib import Path
from typing import Any

import jupytext
import papermill
from nbformat import v4, validate

from tacbook.base.words import listed
from tacbook.errors import BuildError, quoted
from tacbook.publish.running import engine
from tacbook.publish.running.tailoring import tailor
from tacbook.publish.workspace.job import Source, Tell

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


class _Watcher:
    def __init__(self, source: Source, list_under: str, tell: Tell) -> None:
        self._source, self._list_under, self._tell = source, list_under, tell

    def _place(self, cell: Any) -> str:
        return f"{self._source.shown}, {cell.id.replace('-', ' ')}"

    def starts(self, cell: Any) -> None:
        self._tell("cell", self._place(cell))

    def ends(self, cell: Any, complaints: str, error: BaseException | None) -> None:
        self._tell("cell", "")
        if error is not None:
            lines = "".join(f"\n    {line}" for line in engine.failing_lines(error) if line)
            raise BuildError(f"{self._place(cell)}: {self._cause(error)}{lines}")
        if self._source.is_own and (said := complaints.strip()):
            first = re.sub(r"^\S+:\d+: ", "", said.splitlines()[0])
            words = f"wrote {quoted(first, 300)} to standard error, which the report leaves out"
            self._tell("progress", f"warning: {self._place(cell)}: {words}")

    def _cause(self, error: BaseException) -> str:
        cause = f"{type(error).__name__}: {error}"
        if isinstance(error, SystemExit):
            return f"the notebook stopped early ({cause})"
        where = f"under files: {self._list_under}"
        if isinstance(error, FileNotFoundError):
            only = "A notebook reads only the files that are listed, by their relative paths"
            return f"{cause}. {only}; list this one {where}"
        if isinstance(error, ModuleNotFoundError):
            return f"{cause}. Install it beside tacbook or, if it is your own file, list it {where}"
        return cause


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
    """Empty unless its cell of parameters gives that one some text."""
    cells = (each for each in notebook.cells if "parameters" in _tags(each))
    stated = (_assignment(parameter).search(each.source) for each in cells)
    return next((each[2][1:-1] for each in stated if each and each[2] != "None"), "")


def _assignment(name: str) -> re.Pattern[str]:
    return re.compile(rf"""^{name} *(: *\w+ *)?= *("[^"\n]*"|'[^'\n]*'|None)(?= *(#.*)?$)""", re.M)


def execute(notebook: Any, source: Source, list_under: str, tell: Tell) -> Any:
    """In the current folder."""
    left_out = tailor(notebook.cells, source.subject) if source.subject else []
    if left_out and source.is_own:
        numbers = listed([each.id.removeprefix("cell-") for each in left_out])
        words = f"the words of cell{'s' * (len(left_out) > 1)} {numbers} are left out"
        tell("progress", f"note: {source.shown}: {words}, since the procedure is not the paper's")
    notebook.cells = [e for e in notebook.cells if e.source.strip() or "appendix" in _tags(e)]
    _make_defaults(notebook.cells, source.parameters)
    notebook = papermill.execute_notebook(
        notebook,
        None,
        parameters=source.parameters,
        engine_name=engine.NAME,
        progress_bar=False,
        watcher=_Watcher(source, list_under, tell),
    )
    _remove_traces_of_the_run(notebook, source)
    return notebook


def _tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", ()))


def _make_defaults(cells: list[Any], parameters: dict[str, str]) -> None:
    """Otherwise, given only some parameters, it would take the rest from a demonstration."""
    cells[:] = [each for each in cells if "injected-parameters" not in _tags(each)]
    cell = next((each for each in cells if "parameters" in _tags(each)), None)
    if cell is None:
        cell = v4.new_code_cell(id="parameters", metadata={"tags": ["parameters"]})  # type: ignore[no-untyped-call]
        cells.insert(0, cell)
    for name, value in parameters.items():
        line = f"{name} = {json.dumps(value)}"
        cell.source, found = _assignment(name).subn(line, cell.source)
        cell.source = cell.source if found else f"{cell.source}\n{line}".lstrip("\n")


def _remove_traces_of_the_run(notebook: Any, source: Source) -> None:
    notebook.metadata = {
        "kernelspec": _KERNEL,
        "language_info": {"name": "python", "pygments_lexer": "python"},
        "papermill": {"parameters": source.parameters},
    }
    for cell in notebook.cells:
        cell.id = "injected" if "injected-parameters" in _tags(cell) else cell.id
        cell.metadata = {
            key: cell.metadata[key] for key in _KEPT_METADATA if cell.metadata.get(key)
        }
        for data in (output.data for output in cell.get("outputs", ()) if "data" in output):
            for kind in data:  # a glued value's kinds have a prefix
                if kind.endswith("text/plain"):
                    data[kind] = _ADDRESS.sub("0", data[kind])
                elif kind.endswith("text/html"):
                    data[kind] = _STYLE_ID.sub(f"T_{cell.id}", data[kind])
    if source.parameters:
        inputs = next(iter(source.parameters.values())).rpartition("/")[0]
        words = _RUN_AGAIN.format(name=source.name, inputs=inputs)
        tags = {"tags": ["remove-cell"]}
        notebook.cells.insert(0, v4.new_markdown_cell(words, id="run-again", metadata=tags))  # type: ignore[no-untyped-call]


def save(notebook: Any, path: Path) -> None:
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False, default=str)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(f"{text}\n".encode(errors="replace"))
