"""Appendix A1: the twelve steps, after which every drag's hake is small, medium or large."""

from typing import Any

import numpy as np
import pandas as pd

from tacbook.indices import specification as spec
from tacbook.indices.audit import Audit
from tacbook.indices.frames import Floats
from tacbook.indices.hake.logbooks import SIZES
from tacbook.indices.hake.size_mix import size_mixes

_LARGE = SIZES[-1]
_LANDING_RULES = (
    "Landings of a single drag",
    "Landings with no sized hake",
    "Landings with fillets among the dne",
    "Landings with dne PQ but no large hake",
    "Landings with sized hake among the dne",
    "Landings with no hake",
)
_DNE_PQ = "Share out dne PQ as large hake"
_DNE_UNGRADED = "Share out dne ungraded and broken hake"
_UNMATCHED = "Scale unmatched landings to their landed mass"
NO_SIZE_MIX = "Drags whose cell has no size mix to split them by"


def reconciled(drags: pd.DataFrame, landings: pd.DataFrame | None, audit: Audit) -> pd.DataFrame:
    """The drags that are left after Appendix A1, with all their hake in the three sizes."""
    if landings is None:
        drags = drags.assign(is_matched=True)
        for step, rule in enumerate((*_LANDING_RULES, _DNE_PQ), 1):
            audit.skip(drags, f"A1.{step}", rule)
    else:
        drags = drags.assign(is_matched=_of_landing(landings["matched"], drags) == 1)
        drags = _without_unusable_landings(drags, landings, audit)
        added = _shared(landings["dne_pq_kg"], drags[_LARGE] * drags["is_matched"], drags)
        drags = audit.adjust(drags, drags["catch_kg"] + added, "A1.7", _DNE_PQ)
        drags[_LARGE] += added
    drags[_LARGE] += drags["hake_pq_kg"]

    is_ungraded_only = (_sized(drags) == 0) & (drags["hake_ungraded_kg"] > 0)
    drags = audit.remove(drags, is_ungraded_only, "A1.8", "Drags with ungraded hake but none sized")
    drags = audit.adjust(
        drags, drags["catch_kg"], "A1.9", "Spread ungraded hake and fillets over the sizes"
    )
    drags = _spread(drags, drags["hake_ungraded_kg"] + drags["hake_fillets_kg"])
    if landings is None:
        audit.skip(drags, "A1.10", _DNE_UNGRADED)
    else:
        dne = landings["dne_ungraded_kg"] + landings["dne_broken_kg"]
        added = _shared(dne, _sized(drags) * drags["is_matched"], drags)
        drags = audit.adjust(drags, drags["catch_kg"] + added, "A1.10", _DNE_UNGRADED)
        drags = _spread(drags, added)

    drags = audit.remove(
        drags,
        drags["grid"] > spec.LAST_GRID,
        "A1.11",
        f"Drags in a grid above {spec.LAST_GRID}",
        by="grid",
    )
    drags = audit.remove(
        drags, drags["effort_min"] <= 0, "A1.12", "Drags with no effort", by="effort_min"
    )
    if landings is None:
        audit.skip(drags, "A1", _UNMATCHED)
    else:
        drags = _scaled_to_landings(drags, landings, audit)
    return _sized_by_cell(drags, audit)


def _sized(drags: pd.DataFrame) -> Floats:
    """Each drag's hake of known size, in kg."""
    return np.asarray(sum(drags[name].to_numpy() for name in SIZES))


def _of_landing(values: Any, drags: pd.DataFrame) -> Floats:
    """A value for each landing, repeated for each of its drags."""
    return np.asarray(values, dtype=np.float64)[drags["landing"].to_numpy()]


def _landing_total(values: Any, drags: pd.DataFrame) -> Floats:
    """For each drag, the total of these values over all the drags of its landing."""
    return _of_landing(np.bincount(drags["landing"], np.asarray(values, dtype=np.float64)), drags)


def _ratio(above: Any, below: Floats) -> Floats:
    """Divide, with zero where there is nothing to divide by."""
    ratio = np.zeros(len(below))
    np.divide(np.asarray(above), below, out=ratio, where=below > 0)
    return ratio


def _shared(amounts: pd.Series, weights: Any, drags: pd.DataFrame) -> Floats:
    """Each landing's amount, shared over its drags in proportion to the weights."""
    return _of_landing(amounts, drags) * _ratio(weights, _landing_total(weights, drags))


def _spread(drags: pd.DataFrame, extra_kg: Any) -> pd.DataFrame:
    """Spread more hake over each drag's own sizes. A drag with none is left as it is."""
    factor = 1 + _ratio(extra_kg, _sized(drags))
    return drags.assign(**{name: drags[name] * factor for name in SIZES})


def _without_unusable_landings(
    drags: pd.DataFrame, landings: pd.DataFrame, audit: Audit
) -> pd.DataFrame:
    """Steps 1 to 6: remove the drags of each landing that breaks one of the landing rules."""

    def landed(column: str) -> Floats:
        return _of_landing(landings[column], drags)

    hake = np.where(
        drags["is_matched"], _landing_total(drags["catch_kg"], drags), landed("hake_kg")
    )
    faults = (
        _landing_total(np.ones(len(drags)), drags) == 1,
        _landing_total(_sized(drags), drags) == 0,
        landed("dne_fillets_kg") > 0,
        (_landing_total(drags[_LARGE], drags) == 0) & (landed("dne_pq_kg") > 0),
        landed("dne_sized_kg") > 0,  # printed as "= 0", which would drop every landing that matches
        hake == 0,
    )
    # Only two columns are carried from rule to rule, as copying the rest is slow.
    kept = pd.DataFrame({"catch_kg": drags["catch_kg"].to_numpy(), "row": np.arange(len(drags))})
    for step, (rule, fault) in enumerate(zip(_LANDING_RULES, faults, strict=True), 1):
        kept = audit.remove(kept, fault[kept["row"].to_numpy()], f"A1.{step}", rule)
    return drags.iloc[kept["row"].to_numpy()]


def _scaled_to_landings(drags: pd.DataFrame, landings: pd.DataFrame, audit: Audit) -> pd.DataFrame:
    """Scale the catches of each unmatched landing so that they add up to its landed mass."""
    has_no_basis = ~drags["is_matched"] & (_landing_total(drags["catch_kg"], drags) == 0)
    drags = audit.remove(
        drags, has_no_basis, "A1", "Unmatched landings whose remaining drags have no hake"
    )
    scaled = drags["catch_kg"].where(
        drags["is_matched"], _shared(landings["hake_kg"], drags["catch_kg"], drags)
    )
    return audit.adjust(drags, scaled, "A1", _UNMATCHED)


def _sized_by_cell(drags: pd.DataFrame, audit: Audit) -> pd.DataFrame:
    """Give the cell's mix of sizes to drags of unmatched landings, or with fillets alone."""
    needs_mix = ((~drags["is_matched"] | (_sized(drags) == 0)) & (drags["catch_kg"] > 0)).to_numpy()
    sizes = drags[SIZES].to_numpy(copy=True)
    if needs_mix.any():
        sizes[needs_mix] = (
            size_mixes(drags, needs_mix) * drags["catch_kg"].to_numpy()[needs_mix, None]
        )
    drags = drags.assign(**dict(zip(SIZES, sizes.T, strict=True)))
    return audit.remove(drags, np.isnan(sizes[:, 0]), "A1", NO_SIZE_MIX)
