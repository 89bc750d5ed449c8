"""Running an analyst's notebook in a Jupyter kernel, with papermill's own engine."""

import json
import os
import re
import sys
from pathlib import Path
from typing import Any

import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from traitlets.config import Config

from tacbook.base.progress import Progress
from tacbook.errors import BuildError, quoted
from tacbook.publish.running import in_kernel
from tacbook.publish.running.failures import failure, place_of
from tacbook.publish.workspace.document import ChapterFile, HouseStyle
from tacbook.publish.workspace.layout import Workspace

_COMMAND = [
    *(sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"),
    f"--ext={in_kernel.__name__}",
    "--IPKernelApp.reraise_ipython_extension_failures=True",  # it must not run without that
    "--HistoryManager.enabled=False",
]
_LONGEST_SOCKET_PATH = 95  # systems allow about 104 bytes, and Jupyter adds an ending
_SECONDS_TO_START = 300


class _Watcher:
    """Follows a notebook from cell to cell. ``place`` is that of the cell that is running."""

    def __init__(
        self, chapter: ChapterFile, style: HouseStyle, state_file: Path, progress: Progress
    ) -> None:
        self._chapter, self._style, self._progress = chapter, style, progress
        self._state_file = state_file
        self.place = chapter.shown

    def state(self, key: str) -> list[str]:
        """What the kernel left under this key after its last cell."""
        return list(json.loads(self._state_file.read_bytes())[key])

    def starts(self, cell: Any, **_: Any) -> None:
        self.place = place_of(cell, self._chapter)

    def ends(self, cell: Any, **_: Any) -> None:
        """An error in displaying a value would not stop Jupyter, but must stop a report."""
        for output in cell.outputs:
            if output.output_type == "error":
                lines, where_to_list = self.state("failing_lines"), self._style.where_to_list
                raise failure(self.place, output.ename, output.evalue, lines, where_to_list)
        complaints = "".join(output.text for output in cell.outputs if _is_stream(output, "stderr"))
        if complaints.strip():
            first = re.sub(r"^\S+:\d+: ", "", complaints.strip().splitlines()[0])
            words = f"wrote {quoted(first, 300)} to standard error, which the report leaves out"
            self._progress(f"warning: {self.place}: {words}")


def execute(
    notebook: Any, chapter: ChapterFile, work: Workspace, style: HouseStyle, progress: Progress
) -> tuple[Any, list[str]]:
    """Run it in the current folder. Gives it with its outputs, and the modules that it loaded."""
    folder = work.jupyter / "kernels" / f"tacbook-{os.getpid()}"
    watcher = _Watcher(chapter, style, folder / "state.json", progress)
    _describe_kernel(folder)
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            parameters=chapter.parameters,
            kernel_name=folder.name,
            progress_bar=False,
            start_timeout=_SECONDS_TO_START,
            execution_timeout=style.cell_seconds,
            shutdown_kernel="immediate",  # or it would wait for whatever the notebook left running
            config=Config({"KernelManager": _connection(work)}),
            on_cell_execute=watcher.starts,
            on_cell_executed=watcher.ends,
        )
    except CellTimeoutError as error:
        raise BuildError(
            f"{watcher.place}: ran past the time limit of {style.cell_seconds} s; to allow more, "
            f"set cell_seconds: {style.where_to_list}"
        ) from error
    except DeadKernelError as error:
        raise BuildError(f"{watcher.place}: Python stopped early") from error
    for cell in executed.cells:
        if cell.cell_type == "code":
            cell.outputs = _as_saved(cell.outputs)
    return executed, watcher.state("modules")


def _describe_kernel(folder: Path) -> None:
    """The kernel is always tacbook's own interpreter, whatever others Jupyter knows of."""
    description = {
        "argv": _COMMAND,
        "env": {in_kernel.STATE_VARIABLE: str(folder / "state.json")},
        "display_name": "tacbook",
        "language": "python",
    }
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text(json.dumps(description), "utf-8")


def _connection(work: Workspace) -> dict[str, str]:
    """Sockets in the build's own folder where the system has them, so that no port is opened."""
    sockets = str(work.root / f"k{os.getpid()}")
    if os.name == "nt" or len(os.fsencode(sockets)) > _LONGEST_SOCKET_PATH:
        return {}
    return {"transport": "ipc", "ip": sockets}


def _is_stream(output: Any, name: str) -> bool:
    return bool(output.output_type == "stream" and output.name == name)


def _as_saved(outputs: list[Any]) -> list[Any]:
    """Without standard error, and with printed text in one piece however it arrived."""
    kept: list[Any] = []
    for output in outputs:
        if kept and _is_stream(output, "stdout") and _is_stream(kept[-1], "stdout"):
            kept[-1].text += output.text
        elif not _is_stream(output, "stderr"):
            kept.append(output)
    return kept
