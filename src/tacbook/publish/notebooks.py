"""Running a notebook with papermill."""

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

import jupytext
import papermill

from tacbook.base import resources
from tacbook.errors import BuildError
from tacbook.publish.job import Run

KERNEL = "tacbook"
_CELL_TIMEOUT_SECONDS = 600
_LAUNCH = ["-P", "-m", "tacbook.publish.kernel", "-f", "{connection_file}"]
_OPTIONS = ["--HistoryManager.enabled=False"]


def install_kernel() -> None:
    """A kernel for this very interpreter, whatever is registered as python3."""
    folder = Path(os.environ["JUPYTER_PATH"], "kernels", KERNEL)
    folder.mkdir(parents=True)
    spec = {
        "argv": [sys.executable, *_LAUNCH, *_OPTIONS],
        "display_name": KERNEL,
        "language": "python",
    }
    (folder / "kernel.json").write_text(json.dumps(spec), "utf-8")


def execute(run: Run) -> Any:
    """Run a notebook in the current folder, and save it there."""
    name = run.name
    source = jupytext.read(resources.NOTEBOOKS / f"{run.notebook}.py")
    kernelspec = dict(source.metadata.kernelspec)
    try:
        notebook = papermill.execute_notebook(
            source,
            None,
            parameters=run.parameters,
            kernel_name=KERNEL,
            progress_bar=False,
            request_save_on_cell_execute=False,
            execution_timeout=_CELL_TIMEOUT_SECONDS,
            shutdown_kernel="immediate",
        )
    except papermill.PapermillExecutionError as error:
        traceback = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
        raise BuildError(
            f"notebook {name} failed in cell {error.exec_count}: "
            f"{error.ename}: {error.evalue}\n{traceback}"
        ) from error
    except (RuntimeError, TimeoutError) as error:
        raise BuildError(f"notebook {name} failed: {error}") from error
    _check_every_cell_ran(name, notebook)
    _remove_traces_of_the_run(notebook, kernelspec)
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)
    Path(f"{name}.ipynb").write_bytes(f"{text}\n".encode())
    return notebook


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
        if cell.cell_type == "code":  # warnings name this machine's paths
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
