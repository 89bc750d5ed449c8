"""The methods by which logbooks may take the place of a series, as a procedure file names them."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from tacbook.indices.delta import PRINTED, deltas_apart


class Method(NamedTuple):
    """A way to derive series from logbooks.

    It gives these ``columns``. With ``roles`` it reads a table under each, the first required.
    The options of an open ``reading`` may each give another series. ``doubt`` has words for what
    they came to, if that is unlikely.
    """

    columns: tuple[str, ...]
    roles: tuple[str, ...] = ()
    meaning: str = ""
    reading: str = ""
    default_option: str = PRINTED
    doubt: Callable[[Mapping[str, float]], str] = lambda options: ""


METHODS = {
    "drags": Method(
        ("paradoxus_west", "paradoxus_south", "capensis_west", "capensis_south"),
        ("drags", "landings"),
    ),
    "trawls": Method(("cpue",), meaning="Midwater trawls", reading="delta", doubt=deltas_apart),
}
