"""The public functions that compute each index from the names of its files."""

import os
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeAlias

from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.errors import Finding, quoted, refused
from tacbook.indices import horse_mackerel, survey_strata
from tacbook.indices import swept_area as swept
from tacbook.indices.delta import (
    DELTA_OPTIONS,
    PRINTED,
    deltas_apart,
)
from tacbook.indices.frames import IndexResult
from tacbook.indices.hake import cpue as hake
from tacbook.inputs.checks import as_key, as_warning
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.source import RAW_LIMITS, SERIES_LIMITS, open_table

File: TypeAlias = str | os.PathLike[str]


def swept_area(
    tows: File,
    strata: File,
    *,
    sheet: str | None = None,
    strata_sheet: str | None = None,
    decimal: str | None = None,
    confirmed: Collection[str] = (),
) -> IndexResult:
    """A survey's biomass and standard error by year, with each stratum's in ``detail``.

    ``strata`` is a table, or "west" or "south" for the depth bands of Table C1a or C1b.
    ``confirmed`` has the keys of warnings about values that are right.
    """
    if built_in := survey_strata.COASTS.get(str(strata).strip().lower()):
        areas = built_in.totals
        doubts: list[Finding] = []
    else:
        areas, doubts = swept.read_strata(open_table(strata, SERIES_LIMITS, strata_sheet, decimal))
    result = swept.estimate(open_table(tows, RAW_LIMITS, sheet, decimal), areas)
    return _warned(result, confirmed, doubts)


def horse_mackerel_cpue(
    trawls: File,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    delta: str = PRINTED,
    confirmed: Collection[str] = (),
    progress: Progress = quietly,
) -> IndexResult:
    """The standardised CPUE by year, with the first at 1, and the standard error of its log.

    ``delta`` is "printed", for the document's δ, or "from_data".
    """
    if canonical(delta) not in DELTA_OPTIONS:
        raise refused("--delta", f"expected {listed(DELTA_OPTIONS, 'or')}, not {quoted(delta)}")
    source = open_table(trawls, RAW_LIMITS, sheet, decimal, dates)
    result = horse_mackerel.standardise(source, progress, None, canonical(delta))
    deltas = result.diagnostics["deltas"]
    doubts = []
    if words := deltas_apart(deltas):
        other = next(option for option in deltas if option != canonical(delta))
        doubts = [Finding(source.name, f"{words}; compare with --delta {other}").as_doubt("delta")]
    return _warned(result, confirmed, doubts)


def hake_cpue(
    drags: File,
    landings: File | None = None,
    *,
    sheet: str | None = None,
    landings_sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    confirmed: Collection[str] = (),
    progress: Progress = quietly,
) -> IndexResult:
    """Each species' and coast's standardised CPUE, in kg a minute, with the audit in ``detail``."""
    landed = None if landings is None else open_table(landings, RAW_LIMITS, landings_sheet, decimal)
    source = open_table(drags, RAW_LIMITS, sheet, decimal, dates)
    return _warned(hake.standardise(source, landed, progress), confirmed)


def _warned(
    result: IndexResult, confirmed: Collection[str], more: Iterable[Finding] = ()
) -> IndexResult:
    """The result with a warning for each of its doubts, and of ``more``, that is not confirmed."""
    if isinstance(confirmed, str):
        confirmed = [confirmed]
    keys = {as_key(key) for key in confirmed}
    doubts = [*result.diagnostics["doubts"], *more]
    warnings = [as_warning(doubt, "add --confirm {}") for doubt in doubts if doubt.key not in keys]
    return replace(result, warnings=(*warnings, *result.warnings))
