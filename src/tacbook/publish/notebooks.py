"""Running notebooks with papermill."""

import json
from pathlib import Path
from typing import Any

import jupytext
import papermill

from tacbook.base import resources
from tacbook.errors import BuildError
from tacbook.publish import engine
from tacbook.publish.job import Run


def execute(run: Run) -> Path:
    """Run a notebook in the current folder, and save it there."""
    name = run.name
    source = jupytext.read(resources.NOTEBOOKS / f"{run.notebook}.py")
    kernelspec = dict(source.metadata.kernelspec)
    try:
        notebook = papermill.execute_notebook(
            source, None, parameters=run.parameters, engine_name=engine.NAME, progress_bar=False
        )
    except papermill.PapermillExecutionError as error:
        traceback = "\n".join(error.traceback)
        raise BuildError(
            f"notebook {name} failed in cell {error.exec_count}: "
            f"{error.ename}: {error.evalue}\n{traceback}"
        ) from error
    _check_every_cell_ran(name, notebook)
    _remove_traces_of_the_run(notebook, kernelspec)
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)
    saved = Path(run.file_name)
    saved.write_bytes(f"{text}\n".encode())
    return saved


def _check_every_cell_ran(name: str, notebook: Any) -> None:
    """papermill counts a cell that calls sys.exit(0) as success."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    for number, cell in enumerate(code, 1):
        if cell.execution_count is None or any(o.output_type == "error" for o in cell.outputs):
            raise BuildError(f"notebook {name} stopped early, at cell {number}")


def _remove_traces_of_the_run(notebook: Any, kernelspec: dict[str, str]) -> None:
    notebook.metadata = {
        "kernelspec": kernelspec,
        "language_info": {"name": "python", "pygments_lexer": "python"},
        "papermill": {"parameters": notebook.metadata.papermill["parameters"]},
    }
    for number, cell in enumerate(notebook.cells, 1):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
