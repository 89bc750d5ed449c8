"""The index models' equations, constants and tables, as their documents give them.

The hake values are from Appendices A and B of Ross-Gillespie et al., and the horse mackerel values
from Appendix A of Furman (2015). The report prints these very definitions.
"""

from dataclasses import dataclass
from fractions import Fraction

from tacbook.equations import NO_UNIT, Input, Step
from tacbook.equations.binding import formula


@dataclass(frozen=True)
class ModelTerm:
    """The crossing of some factors, times a covariate to a power. With neither, the intercept."""

    symbol: str
    factors: tuple[str, ...] = ()
    covariate: str = ""
    power: int = 1


@dataclass(frozen=True)
class LinearModel:
    """A model for standardising CPUE: its equation's number, its response in TeX and its terms."""

    number: str
    response: str
    terms: tuple[ModelTerm, ...]


HORSE_MACKEREL_TERMS = (
    ModelTerm(r"\mu"),
    ModelTerm(r"\alpha_{year}", ("year",)),
    ModelTerm(r"\beta_{month}", ("month",)),
    ModelTerm(r"\gamma_{time}", ("time",)),
)
HORSE_MACKEREL_MODEL = LinearModel("A1", r"\ln\left(C/E + \delta\right)", HORSE_MACKEREL_TERMS)


HAKE_DELTA_SHARE = 0.1
VESSEL_TERM = ModelTerm(r"\lambda_{vessel}", ("vessel",))
HAKE_TERMS = (
    ModelTerm(r"\alpha"),
    ModelTerm(r"\beta_{year}", ("year",)),
    ModelTerm(r"\gamma_{depth}", ("depth",)),
    ModelTerm(r"\eta_{area}", ("area",)),
    ModelTerm(r"\kappa_{season}", ("season",)),
    VESSEL_TERM,
    ModelTerm(r"v\,CPUE_{snoek}", covariate="snoek"),
    ModelTerm(r"v^{\prime}\,CPUE_{snoek}^{2}", covariate="snoek", power=2),
    ModelTerm(r"\omega\,CPUE_{hmack}", covariate="horse_mackerel"),
    ModelTerm(r"\omega^{\prime}\,CPUE_{hmack}^{2}", covariate="horse_mackerel", power=2),
    ModelTerm(r"\left(year \times depth\right)", ("year", "depth")),
    ModelTerm(r"\left(year \times area\right)", ("year", "area")),
    ModelTerm(r"\left(depth \times area\right)", ("depth", "area")),
)
HAKE_MODELS = {
    "capensis": LinearModel("B3", r"\ln\left(CPUE_{M.cap} + \delta\right)", HAKE_TERMS),
    "paradoxus": LinearModel("B4", r"\ln\left(CPUE_{M.par} + \delta\right)", HAKE_TERMS),
}


def _input(id: str, symbol: str) -> Input:
    return Input(id, symbol, id, NO_UNIT)


# Table B1 gives B2's terms already summed for each size class.
intercept = _input("intercept", r"\left(\mu + \varphi_{size}\right)")
slope = _input("slope", r"\left(\alpha + \tau_{size \times depth}\right)")
position = _input("position", r"\left(\lambda_{position} + \theta_{size \times position}\right)")
depth = _input("depth", "depth")
LOG_ODDS = Step(
    "psi",
    r"\psi",
    "Its log odds",
    NO_UNIT,
    formula("a + b × depth + c", a=intercept, b=slope, depth=depth, c=position),
    number="B2",
)
PARADOXUS_SHARE = Step(
    "share",
    "P",
    "Share of M. paradoxus in a size class",
    NO_UNIT,
    formula("1 / (1 + e^-psi)", psi=LOG_ODDS),
    number="B1",
)

prediction = _input("prediction", r"\hat{L}_{y,stratum}")
delta = _input("delta", r"\delta")
stratum_area = _input("stratum_area", "A_{stratum}")
total_area = _input("total_area", "A_{total}")
# The terms of that prediction as B6 prints them, in the lines over which they are set.
PREDICTION_LINES = (
    (r"\alpha", r"\beta_{year}", r"\gamma_{depth}", r"\eta_{area}", r"\text{autumn}"),
    (
        r"\text{median vessel estimate}",
        r"v(\text{snoek CPUE})",
        r"v^{\prime}(\text{snoek CPUE}^{2})",
    ),
    (
        r"\sigma(\text{hmack CPUE})",
        r"\sigma^{\prime}(\text{hmack CPUE}^{2})",
        r"\text{interactions}",
    ),
)
# The standardised CPUE is the sum of this over a coast's strata.
STRATUM_TERM = Step(
    "stratum_term",
    "CPUE_{y}",
    "Standardised CPUE",
    NO_UNIT,
    formula(
        "(e^L - delta) × (A / total)", L=prediction, delta=delta, A=stratum_area, total=total_area
    ),
    number="B6",
)

SIZES = ("small", "medium", "large")


@dataclass(frozen=True)
class Coast:
    """A coast's classes and tables. Positions are latitudes in the west, longitudes in the south.

    Depth classes include their upper edge, and position bins their lower edge. ``split`` is Table
    B1, with a value for each size: the intercept, the slope on depth, then each position bin.
    ``strata_nm2`` is Table B2 or B3, by area and then by each of the deepest classes.
    """

    name: str
    longest_day_min: int
    depth_edges_m: tuple[int, ...]
    area_edges: tuple[float, ...]
    split_edges: tuple[int, ...]
    split: tuple[tuple[float, float, float], ...]
    strata_table: str
    strata_areas: tuple[str, ...]
    strata_depths: tuple[str, ...]
    strata_nm2: tuple[tuple[int, ...], ...]


# Area a4 starts strictly beyond this latitude.
A4_BEYOND = 34 + 20 / 60
WEST = Coast(
    "west",
    longest_day_min=1090,
    depth_edges_m=(100, 200, 300, 400),
    area_edges=(31, 33, A4_BEYOND),
    split_edges=(30, 31, 32, 33, 34, 35),
    split=(
        (-3.8467, -6.7956, -6.9164),
        (0.0175, 0.0206, 0.0189),
        (0, 0, 0),
        (0.4625, 0.6913, 0.3755),
        (0.3872, 1.0850, 0.9694),
        (0.3685, 1.1997, 1.0839),
        (0.2336, 1.2579, 1.1591),
        (-0.0583, 0.9015, 0.9161),
        (0.2276, 1.0643, 0.7884),
    ),
    strata_table="B2",
    strata_areas=("north of 31°S", "31°S–33°S", "33°S–34°20′S", "south of 34°20′S"),
    strata_depths=("201–300 m", "301–400 m", "401–500 m"),
    strata_nm2=((3598, 801, 657), (2842, 2383, 1427), (882, 458, 501), (1357, 726, 586)),
)
SOUTH = Coast(
    "south",
    longest_day_min=865,
    depth_edges_m=(100, 200),
    area_edges=(22,),
    split_edges=(21, 22, 23, 24, 25, 26),
    split=(
        (-6.2389, -6.4230, -6.5111),
        (0.0176, 0.0167, 0.0149),
        (0, 0, 0),
        (1.4186, 1.3607, 1.0231),
        (1.2845, 1.1622, 1.0650),
        (2.5010, 2.0649, 1.5846),
        (2.4171, 2.2306, 1.8074),
        (2.1252, 1.6150, 1.4271),
        (1.6083, 0.6589, 0.8975),
    ),
    strata_table="B3",
    strata_areas=("west of 22°E", "east of 22°E"),
    strata_depths=("101–200 m", "201–500 m"),
    strata_nm2=((6911, 839), (8470, 2535)),
)
# In the order of their codes.
COASTS = (WEST, SOUTH)
DIVISION_COASTS = {1.6: WEST, 2.1: SOUTH, 2.2: SOUTH}

# Table A2.
OFFSHORE_COMPANIES = frozenset(
    {
        *(1, 2, 3, 27, 35, 36, 46, 54, 55, 56, 61, 62, 63, 68, 69, 70),
        *range(100, 116),
        *range(117, 124),
        *range(126, 135),
        *range(136, 145),
        *range(153, 165),
        *range(166, 177),
        *(178, 182, 183, 184, 185),
        *range(187, 208),
        *range(210, 214),
    }
)
FIRST_FOREIGN_VESSEL = 500
LAST_GRID = 899
UNRECORDED_DEPTHS = (0, 999)
FEWEST_DRAGS_IN_CELL = 5
# The share of a day's drags that decides its Division, its target and its mesh size.
DAY_MAJORITY = Fraction(2, 3)
OUTLIER_QUANTILE = 0.99
