"""The constant δ of the horse mackerel model, which Furman (2015) gives in two ways."""

from collections.abc import Mapping

HORSE_MACKEREL_DELTA = 0.129262  # kg/m²
# That is also given as this share of the mean C/E of these years. The reading delta picks one.
DELTA_SHARE = 0.1
DELTA_YEARS = range(2003, 2014)
PRINTED = "printed"
FROM_DATA = "from_data"
DELTA_OPTIONS = (PRINTED, FROM_DATA)


def deltas_apart(deltas: Mapping[str, float]) -> str:
    """Words for the two values of δ, if they are more than a factor of two apart."""
    if not deltas or max(deltas.values()) <= 2 * min(deltas.values()):
        return ""
    return (
        f"the document's δ is {HORSE_MACKEREL_DELTA} kg/m², but 10% of these trawls' mean CPUE is "
        f"{deltas[FROM_DATA]:.3g} kg/m², so its effort may be in another unit"
    )
