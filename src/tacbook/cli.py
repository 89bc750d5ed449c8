"""The command line. Each command is a thin call to a function of the package."""

import gc
import io
import json
import os
import signal
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

import tacbook
from tacbook.errors import quoted, refused

EXIT_FAILED, EXIT_BAD_INPUT, EXIT_INTERRUPTED = 1, 2, 130

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

File = Annotated[str, typer.Argument(help="A year file, or a name in params/ such as 2008.")]
Records = Annotated[Path | None, typer.Option(help="The folder of records; records/ here.")]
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
def calc(
    file: File,
    as_json: AsJson = False,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="KEY=VALUE", help="What if, as omp08.sardine_biomass_t=300000."
        ),
    ] = None,
) -> None:
    """Print the limits and the steps that lead to them."""
    changes = _changes(settings or [])
    results = tacbook.calculate(file, changes)
    original = tacbook.calculate(file) if changes else None
    if as_json and original:
        what_if = {"set": changes, "original_limits": original.limits}
        print(json.dumps({**results.to_dict(), "what_if": what_if}, indent=2))
    elif as_json:
        sys.stdout.write(results.to_json())
    else:
        from tacbook import terminal

        if original:
            terminal.print_what_if(original, results, changes)
        else:
            terminal.print_results(results)
    warn(results.warnings)


def _changes(settings: list[str]) -> dict[str, str]:
    changes = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or key in changes:
            fault = "is given twice" if equals else "is not of the form KEY=VALUE"
            raise refused("--set", f"{quoted(key)} {fault}")
        changes[key] = value
    return changes


@app.command()
def build(
    file: File,
    out: Annotated[Path | None, typer.Option(help="The folder to write; _build/NAME.")] = None,
    records: Records = None,
) -> None:
    """Write the report in every form, with its results and the executed notebooks."""
    print(tacbook.build(file, out, records=records, progress=tell))


@app.command()
def new(
    year: Annotated[int, typer.Argument(help="The year that the limits will apply to.")],
    source: Annotated[
        str | None, typer.Option("--from", help="Last year's file or record.")
    ] = None,
    procedure: Annotated[
        list[str] | None, typer.Option(help="A procedure to include; repeatable.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="The file to write; params/YEAR.yml.")] = None,
) -> None:
    """Start a year file, with TODO wherever a new value is due."""
    for path in tacbook.new_year(year, source, procedures=procedure or (), out=out):
        print(path)


@app.command()
def archive(
    file: File,
    records: Records = None,
    reason: Annotated[
        str, typer.Option(help="Why there is a new version; needed from v2 on.")
    ] = "",
) -> None:
    """Build the report, and freeze it as the next version of its record."""
    archived = tacbook.archive(file, records, reason=reason, progress=tell)
    if not archived.is_new:
        tell(
            f"The inputs and results are unchanged since v{archived.version}: no new version "
            f"was made."
        )
    print(archived.path)


@app.command()
def verify(
    record: Annotated[
        Path, typer.Argument(help="A record, or a folder or zip file of records.")
    ] = Path("records"),
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Also rebuild the report and compare.")
    ] = False,
) -> None:
    """Check a record's files, then recompute it."""
    verdicts = tacbook.verify(record, rebuild=rebuild, progress=tell)
    for verdict in verdicts:
        lines = "\n  ".join([f"{verdict.path}: {verdict.summary}", *verdict.details])
        if verdict.outcome == "refused":
            tell(f"error: {lines}")
        else:
            print(lines)
    if any(verdict.outcome == "refused" for verdict in verdicts):
        raise typer.Exit(EXIT_BAD_INPUT)
    if not all(verdict.passed for verdict in verdicts):
        raise typer.Exit(EXIT_FAILED)


@app.command()
def diff(
    a: Annotated[str, typer.Argument(help="The earlier year file or record.")],
    b: Annotated[str, typer.Argument(help="The later one.")],
    as_json: AsJson = False,
) -> None:
    """Show what changed between two year files or records."""
    changes = tacbook.diff(a, b)
    if as_json:
        print(json.dumps(changes, indent=2))
    else:
        from tacbook.terminal import print_differences

        print_differences(changes)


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
