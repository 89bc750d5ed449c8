"""How far out a value has to be before it is doubted. The what-if page gets these too."""

from typing import NamedTuple


class SlipSizes(NamedTuple):
    # With no stated range, a mass may be this many times below the least of the procedure's other
    # masses, or above the greatest. A slip between t and kt is a thousand times.
    below: int = 100
    above: int = 300
    below_tac: int = 10
    any_stock_t: tuple[int, int] = (10, 20_000_000)
    # A parameter or a decision is set against the procedure's own, and last year's limit against
    # this year's.
    counterpart_ratio: int = 50
    carried_ratio: int = 300
    # A slip is suggested if mending it would bring the value this near to the range.
    slack: int = 5
    # Real surveys differ from their neighbours by up to ten times, and catches by more.
    neighbours: int = 4
    index_ratio: int = 20
    catch_ratio: int = 50
    # Among neighbours that are level, a slipped decimal point stands out too.
    level: int = 2
    level_ratio: int = 7
    # Codes for "missing" that could also be true values.
    short_codes: tuple[float, ...] = (99, 99.9)
    negative_codes: tuple[float, ...] = (-1, -9)
    code_ratio: int = 3
    # More faults than this with one cause get one warning.
    most_apart: int = 3
    # Significant digits in a row that are unlikely to recur by chance: next year, and in any year.
    digits_next_year: int = 5
    digits_any_year: int = 8


SIZES = SlipSizes()
