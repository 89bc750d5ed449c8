"""The command line. Each command is a thin call to a function of the package."""

import gc
import io
import os
import signal
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

import tacbook

EXIT_FAILED, EXIT_BAD_INPUT, EXIT_INTERRUPTED = 1, 2, 130

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

File = Annotated[str, typer.Argument(help="A year file, or a name in params/ such as 2008.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def tell(message: str) -> None:
    """Progress, warnings and errors go to standard error."""
    print(message.replace("\u00a0", " "), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"tacbook {tacbook.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """South African catch-limit recommendations, computed from the published procedures."""


@app.command()
def calc(file: File, as_json: AsJson = False) -> None:
    """Print the limits and the steps that lead to them."""
    results = tacbook.calculate(file)
    if as_json:
        sys.stdout.write(results.to_json())
    else:
        from tacbook.terminal import print_results

        print_results(results)
    warn(results.warnings)


@app.command()
def build(
    file: File,
    out: Annotated[Path | None, typer.Option(help="The folder to write; _build/NAME.")] = None,
) -> None:
    """Write the report, its results and the executed notebooks."""
    print(tacbook.build(file, out, progress=tell))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks some symbols
            stream.reconfigure(errors="backslashreplace")
    # Being told to stop unwinds like Ctrl-C, so that nothing is left half done.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Its thread pool is slow to start, and nothing here is large enough to gain from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Start-up makes many objects and next to no garbage, so collect less often.
    gc.set_threshold(100_000)
    try:
        app(prog_name="tacbook")
    except tacbook.InputError as error:
        for problem in error.problems:
            tell(f"error: {problem}")
        sys.exit(EXIT_BAD_INPUT)
    except (tacbook.BuildError, OSError) as error:
        tell(f"error: {error}")
        sys.exit(EXIT_FAILED)
    except KeyboardInterrupt:
        sys.exit(EXIT_INTERRUPTED)
    finally:
        gc.freeze()  # and not at all on the way out
