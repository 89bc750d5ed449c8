"""A papermill engine that runs the cells in this process with IPython, in place of a kernel.

It gives the outputs that a kernel would. A kernel for each notebook would load the same packages
again, and would open ports, about which a desktop's firewall may ask.
"""

import base64
import gc
import io
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from typing import Any, Protocol, TypeAlias

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from nbformat import from_dict
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

from tacbook.publish.running.whole_values import WholeValues

NAME = "tacbook"
Output: TypeAlias = dict[str, Any]


class Watcher(Protocol):
    def starts(self, cell: Any) -> None: ...

    def ends(self, cell: Any, complaints: str, error: BaseException | None) -> None:
        """``complaints`` is what the cell wrote to standard error. Raise to stop the notebook."""


class _Outputs(io.TextIOBase):
    """A cell's outputs, in order. It stands in for standard output too."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.cell: list[Output] = []
        self.displays: dict[str, list[Output]] = {}
        self.is_to_clear = False

    def write(self, text: str) -> int:
        if text and (self.is_to_clear or not self.cell or self.cell[-1]["output_type"] != "stream"):
            self.add({"output_type": "stream", "name": "stdout", "text": []})
        if text:
            self.cell[-1]["text"].append(text)
        return len(text)

    def add(self, output: Output) -> None:
        self.cell = [] if self.is_to_clear else self.cell
        self.is_to_clear = False
        self.cell.append(output)


_outputs = _Outputs()


def _bundle(data: Output, metadata: Output | None) -> Output:
    encoded = {
        kind: base64.b64encode(each).decode() if isinstance(each, bytes) else each
        for kind, each in data.items()
    }
    return {"data": encoded, "metadata": metadata or {}}


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_: Any, **options: Any) -> None:
        name = (options.get("transient") or {}).get("display_id")
        for earlier in _outputs.displays.get(name, ()) if name else ():
            earlier.update(_bundle(data, metadata))
        if not options.get("update"):
            _outputs.add(output := {"output_type": "display_data", **_bundle(data, metadata)})
            if name:
                _outputs.displays.setdefault(name, []).append(output)

    def clear_output(self, wait: bool = False) -> None:
        _outputs.is_to_clear = wait
        _outputs.cell = _outputs.cell if wait else []


class _LastValue(DisplayHook):
    """Keeps a cell's last value, where IPython's own hook would print it after a prompt."""

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        _outputs.add({"output_type": "execute_result", **_bundle(format_dict, md_dict)})


class _Shell(InteractiveShell):
    kernel = None  # pandas looks for this, and would otherwise fit a table to a terminal

    def enable_gui(self, gui: Any = None) -> None:
        """Inline figures need no event loop."""

    def showtraceback(self, exc_tuple: Any = None, *_: Any, **__: Any) -> None:
        """IPython goes on after an error in displaying a value, which must stop a report."""
        self.user_ns.setdefault(_FAILURE, exc_tuple[1] if exc_tuple else sys.exception())


_FAILURE = "__tacbook_failure__"


@cache
def _shell() -> Any:
    config = Config({"HistoryManager": {"enabled": False}})
    shell = _Shell.instance(
        config=config, displayhook_class=_LastValue, display_pub_class=_Publisher
    )
    formatter: Any = shell.display_formatter
    formatter.formatters[WholeValues.MIME_TYPE] = WholeValues(parent=formatter)
    return shell


def _run(cell: Any, watcher: Watcher) -> list[Output]:
    """Without standard error, where warnings name this machine's paths."""
    _outputs.cell, _outputs.is_to_clear = [], False
    watcher.starts(cell)
    with redirect_stdout(_outputs), redirect_stderr(io.StringIO()) as complaints:
        result = _shell().run_cell(cell.source, store_history=True)
    unraised = _shell().user_ns.pop(_FAILURE, None)
    watcher.ends(
        cell, complaints.getvalue(), result.error_before_exec or result.error_in_exec or unraised
    )
    return _outputs.cell


def _finished(output: Output, count: int) -> Output:
    if output["output_type"] == "stream":
        return {**output, "text": "".join(output["text"])}
    return (
        {**output, "execution_count": count}
        if output["output_type"] == "execute_result"
        else output
    )


def failing_lines(error: BaseException) -> list[str]:
    """The lines of the notebook's own code that led to it."""
    if isinstance(error, SyntaxError):
        return [(error.text or "").strip()]
    frames = traceback.extract_tb(error.__traceback__)
    return [each.line for each in frames if each.line and each.filename.startswith("<ipython")]


class InProcess(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        gc.freeze()  # or the reset collects garbage among all that is loaded
        _shell().reset()  # no name passes from one notebook to the next
        code = [
            each
            for each in nb_man.nb.cells
            if each.cell_type == "code"
            and each.source.strip()
            and "skip-execution" not in each.metadata.get("tags", ())
        ]
        # A later cell may update what an earlier one displayed.
        outputs = [_run(cell, options["watcher"]) for cell in code]
        as_nodes: Callable[[Any], Any] = from_dict
        for count, (cell, found) in enumerate(zip(code, outputs, strict=True), 1):
            cell.execution_count = count
            cell.outputs = as_nodes([_finished(each, count) for each in found])


papermill_engines.register(NAME, InProcess)
