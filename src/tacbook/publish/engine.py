"""A papermill engine that runs the cells in this process, with IPython.

A kernel for each notebook would load the same packages again, and would open ports, about which a
desktop's firewall may ask.
"""

import gc
import traceback
from functools import cache
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output
from nbformat import from_dict
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

NAME = "tacbook"


class _LastValue(DisplayHook):
    """Displays a cell's last value, where IPython's own hook would print it after a prompt."""

    def __call__(self, result: object = None) -> None:
        if result is not None:
            display(result)  # type: ignore[no-untyped-call]


@cache
def _shell() -> Any:
    config = Config({"HistoryManager": {"enabled": False}})
    return InteractiveShell.instance(config=config, displayhook_class=_LastValue)


def _outputs(source: str) -> list[dict[str, Any]]:
    """Without standard error, where warnings name this machine's paths."""
    with capture_output() as captured:
        result = _shell().run_cell(source)
    if error := result.error_before_exec or result.error_in_exec:
        lines = "".join(traceback.format_exception(error)).splitlines()
        named = {"ename": type(error).__name__, "evalue": str(error), "traceback": lines}
        return [{"output_type": "error", **named}]
    printed = {"output_type": "stream", "name": "stdout", "text": captured.stdout}
    shown = [
        {"output_type": "display_data", "data": each.data, "metadata": each.metadata or {}}
        for each in captured.outputs
    ]
    return [printed, *shown] if captured.stdout else shown


class InProcess(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        gc.freeze()  # or the reset collects garbage among all that is loaded
        _shell().reset()  # no name passes from one notebook to the next
        code = (cell for cell in nb_man.nb.cells if cell.cell_type == "code")
        for number, cell in enumerate(code, 1):
            cell.execution_count = number
            cell.outputs = from_dict(_outputs(cell.source))  # type: ignore[no-untyped-call]
            if any(output.output_type == "error" for output in cell.outputs):
                return


papermill_engines.register(NAME, InProcess)
