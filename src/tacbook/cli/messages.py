"""What a command says beside its results, and its exit status."""

import sys
from collections.abc import Iterable

EXIT_FAILED = 1
EXIT_BAD_INPUT = 2


def tell(message: str) -> None:
    """Progress, warnings and errors go to standard error."""
    print(message.replace("\u00a0", " "), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")
