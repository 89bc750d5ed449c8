"""The seven steps of hake Appendix C5. Those for one tow or stratum are worked from here."""

from tacbook.equations import NO_UNIT, Input, Step
from tacbook.equations.binding import formula
from tacbook.equations.tex import statements

METRES_PER_NAUTICAL_MILE = 1852


def _step(symbol: str, text: str, **symbols: str) -> Step:
    inputs = {name: Input(name, tex, name, NO_UNIT) for name, tex in symbols.items()}
    return Step(symbol, symbol, symbol, NO_UNIT, formula(text, **inputs))


AREA_SWEPT = _step(
    "a_{ij}",
    f"speed_kn × (duration_min / 60) × (mouth_width_m / {METRES_PER_NAUTICAL_MILE})",
    speed_kn="s_{ij}",
    duration_min="t_{ij}",
    mouth_width_m="w_{ij}",
)
DENSITY = _step("d_{ij}", "catch_kg / swept", catch_kg="C_{ij}", swept="a_{ij}")
BIOMASS = _step("B_{i}", "mean × area / 1000", mean=r"\bar{d}_{i}", area="A_{i}")
ERROR = _step("SE(B_{i})", "sem × area / 1000", sem=r"SE(\bar{d}_{i})", area="A_{i}")


def typeset() -> list[str]:
    """The TeX of the seven steps, in order."""
    mean_density = (
        r"\bar{d}_{i} = \frac{1}{n_i} \sum_{j} d_{ij}, \qquad SE(\bar{d}_{i}) = "
        r"\sqrt{\frac{n_i \sum_{j} d_{ij}^{2} - \left(\sum_{j} d_{ij}\right)^{2}}"
        r"{n_i^{2} (n_i - 1)}}"
    )
    return [
        statements(AREA_SWEPT)[0].tex,
        statements(DENSITY)[0].tex,
        mean_density,
        statements(BIOMASS)[0].tex,
        r"B = \sum_{i} B_{i}",
        statements(ERROR)[0].tex,
        r"SE(B) = \sqrt{\sum_{i} {SE(B_{i})}^{2}}",
    ]
