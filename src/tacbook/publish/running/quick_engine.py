"""A papermill engine for tacbook's own notebooks, which runs their cells in this process.

A kernel for each of them would load the same packages again. They only print and display, and a
test holds their outputs to those that a kernel gives.
"""

import sys
from typing import Any

import papermill
from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nbformat import v4
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

from tacbook.publish.running.failures import failing_lines, failure, place_of
from tacbook.publish.running.whole_values import add_formatter
from tacbook.publish.workspace.document import ChapterFile

_NAME = "tacbook"


class _LastValue(DisplayHook):
    """Displays a cell's last value, where IPython's own hook would print it after a prompt."""

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        assert self.shell is not None
        self.shell.display_pub.publish(format_dict, md_dict)


class _Shell(InteractiveShell):
    """``error`` is the first one that it has met, even in displaying a value."""

    error: BaseException | None = None

    def enable_gui(self, gui: Any = None) -> None:
        """Inline figures need no event loop."""

    def showtraceback(self, exc_tuple: Any = None, *_: Any, **__: Any) -> None:
        self.error = self.error or (exc_tuple[1] if exc_tuple else sys.exception())


class _InProcess(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        config = Config({"HistoryManager": {"enabled": False}})
        shell: Any = _Shell.instance(config=config, displayhook_class=_LastValue)
        add_formatter(shell)
        shell.reset()  # no name passes from one notebook to the next
        cells = [
            cell for cell in nb_man.nb.cells if cell.cell_type == "code" and cell.source.strip()
        ]
        for count, cell in enumerate(cells, 1):
            cell.outputs = _outputs_of(cell, shell, options["chapter"])
            cell.execution_count = count


def _outputs_of(cell: Any, shell: Any, chapter: ChapterFile) -> list[Any]:
    with capture_output() as captured:
        result = shell.run_cell(cell.source, store_history=True)
    if error := result.error_before_exec or result.error_in_exec or shell.error:
        lines = failing_lines(error, shell.user_ns)
        raise failure(place_of(cell, chapter), type(error).__name__, str(error), lines, "")
    new_output: Any = v4.new_output
    outputs = [new_output("stream", text=captured.stdout)] if captured.stdout else []
    for shown in captured.outputs:
        outputs.append(new_output("display_data", shown.data, metadata=shown.metadata))
    return outputs


papermill_engines.register(_NAME, _InProcess)


def execute(notebook: Any, chapter: ChapterFile) -> Any:
    """Run it in the current folder, and give it with its outputs."""
    return papermill.execute_notebook(
        notebook,
        None,
        parameters=chapter.parameters,
        engine_name=_NAME,
        progress_bar=False,
        chapter=chapter,
    )
