"""Running a command: this sets up the process and turns errors into exit statuses."""

import os
import sys
from itertools import pairwise

import tacbook
from tacbook.cli.commands import app
from tacbook.cli.encodings import make_output_legible
from tacbook.cli.messages import EXIT_BAD_INPUT, EXIT_FAILED, tell, warn


def _with_home_folders(arguments: list[str]) -> list[str]:
    """Windows' shells leave ~ to the program. Only a path that starts with it is changed."""
    expanded = []
    for before, argument in pairwise(["", *arguments]):
        if argument.startswith(("~/", "~\\")) and before not in ("--reason", "--by", "--note"):
            argument = os.path.expanduser(argument)  # noqa: PTH111 (Path would tidy the rest)
        expanded.append(argument)
    return expanded


def _run(arguments: list[str]) -> None:
    try:
        app(arguments, prog_name="tacbook", windows_expand_args=False)
    finally:
        if sys.stdout:  # here, so that a failure to write is reported like any other
            sys.stdout.flush()


def run_command() -> None:
    make_output_legible()
    # Nothing here is large enough to gain from its threads, which would only compete for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = sys.argv[1:]
    if os.name == "nt":
        arguments = _with_home_folders(arguments)
    try:
        _run(arguments)
    except tacbook.InputError as error:
        for problem in error.problems:
            tell(f"error: {problem}")
        warn(error.warnings)
        sys.exit(EXIT_BAD_INPUT)
    except BrokenPipeError:  # the reader has gone, as head does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(EXIT_FAILED)
    except (tacbook.BuildError, OSError) as error:
        tell(f"error: {error}")
        sys.exit(EXIT_FAILED)
