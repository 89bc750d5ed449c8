"""A year for which the procedure gives no answer: why not, and what a study may do then."""

from typing import NamedTuple

from tacbook.equations import Quantity

REFUSE, CLOSED, REPEAT = "refuse", "close", "repeat"


class NoAnswer(NamedTuple):
    """Why there is no answer. ``missing`` is the value that is wanted, if that is the cause."""

    words: str
    missing: Quantity | None = None
