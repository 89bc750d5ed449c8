"""What each measured column can credibly hold. The ranges are tacbook's own, and are wide."""

from collections.abc import Mapping
from typing import NamedTuple

from tacbook.equations import Range


class CheckedMeasure(NamedTuple):
    """What a measured column can credibly hold.

    One value gets a warning outside ``plausible``, and is refused above ``most_possible``.
    ``typical`` is for a year's median, which may be up to ``drift`` times off the others'.
    ``slips`` has each other unit, with how many of it make one of the column's own.
    """

    unit: str
    plausible: Range
    most_possible: float
    typical: Range
    drift: float
    slips: Mapping[str, float]


_MASS = {"tonnes": 1e-3, "grams": 1e3}
_TIME = {"hours": 1 / 60, "seconds": 60, "fractions of a day": 1 / 1440}
_LENGTH = {"feet": 3.281, "fathoms": 0.547, "centimetres": 100, "decimetres": 10, "km": 1e-3}
_SPEED = {"m/s": 0.514, "km/h": 1.852, "tenths of a knot": 10, "metres a minute": 30.87}
_AREA = {"m²": 3_429_904, "hectares": 342.99, "km²": 3.43, "nm²": 1}


def _catch(most: float, typical: Range, drift: float = 20) -> CheckedMeasure:
    return CheckedMeasure("kg", Range(0, most), 1e3 * most, typical, drift, _MASS)


def area(unit: str, per_nm2: float, plausible_nm2: Range) -> CheckedMeasure:
    """The measure of an area that is given in a unit of which ``per_nm2`` make one nm²."""
    low = float(f"{plausible_nm2.low * per_nm2:.1g}")
    high = float(f"{plausible_nm2.high * per_nm2:.1g}")
    bounds = Range(low, high)
    slips = {}
    for other_unit, other_per_nm2 in _AREA.items():
        ratio = other_per_nm2 / per_nm2
        if abs(ratio - 1) > 0.1:
            slips[other_unit] = ratio
    return CheckedMeasure(unit, bounds, 1e9 * bounds.high, bounds, 2.8, slips)


SWEPT_NM2 = Range(0.001, 0.3)
STRATUM_NM2 = Range(1, 300_000)
# No survey sweeps more of a stratum than this.
MOST_SWEPT_SHARE = 0.1
TOWS = {
    "catch_kg": _catch(100_000, Range(0.7, 20_000), drift=40),
    "speed_kn": CheckedMeasure("knots", Range(1, 7), 100, Range(2, 5.5), 1.6, _SPEED),
    "duration_min": CheckedMeasure("minutes", Range(3, 300), 5000, Range(5, 240), 5, _TIME),
    "mouth_width_m": CheckedMeasure("m", Range(2, 150), 5000, Range(4, 60), 2.5, _LENGTH),
}
TRAWLS = {
    "catch_kg": _catch(3_000_000, Range(500, 1_000_000)),
    "speed_kn": CheckedMeasure("knots", Range(1, 9), 100, Range(2.4, 6.5), 1.6, _SPEED),
    "duration_min": CheckedMeasure("minutes", Range(5, 900), 5000, Range(10, 600), 8, _TIME),
    "net_height_m": CheckedMeasure("m", Range(3, 200), 5000, Range(3, 200), 2.8, _LENGTH),
}
HAKE_CATCH = _catch(200_000, Range(10, 30_000))
BYCATCH = _catch(200_000, Range(2, 30_000), drift=100)
DRAGS = {
    "effort_min": CheckedMeasure("minutes", Range(7, 1440), 100_000, Range(20, 900), 5, _TIME),
    "depth_m": CheckedMeasure("m", Range(10, 1500), 6000, Range(50, 700), 1.7, _LENGTH),
}
LANDED = _catch(3_000_000, Range(100, 1_000_000))
# Degrees south and east, with room to spare around South Africa's trawl grounds.
HAKE_LATITUDES = Range(27, 38)
HAKE_LONGITUDES = Range(13, 30)
# The coasts meet near 20°E.
WEST_UP_TO_LONGITUDE = 22
SOUTH_FROM_LONGITUDE = 18
