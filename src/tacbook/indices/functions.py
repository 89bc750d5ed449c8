"""The indices, for calling with the names of files."""

import os
from typing import TypeAlias

from tacbook.base.progress import Progress, quietly
from tacbook.indices import horse_mackerel, survey_strata
from tacbook.indices import swept_area as swept
from tacbook.indices.frames import IndexResult
from tacbook.indices.hake import cpue as hake
from tacbook.inputs.tables.source import RAW_LIMITS, SERIES_LIMITS, open_table

File: TypeAlias = str | os.PathLike[str]


def swept_area(
    tows: File,
    strata: File,
    *,
    sheet: str | None = None,
    strata_sheet: str | None = None,
    decimal: str | None = None,
) -> IndexResult:
    """A survey's biomass and standard error by year, with each stratum's in ``detail``.

    ``strata`` is a table, or "west" or "south" for the depth bands of Table C1a or C1b.
    """
    if built_in := survey_strata.COASTS.get(str(strata).strip().lower()):
        areas = built_in.totals
    else:
        areas = swept.read_strata(open_table(strata, SERIES_LIMITS, strata_sheet, decimal))
    return swept.estimate(open_table(tows, RAW_LIMITS, sheet, decimal), areas)


def horse_mackerel_cpue(
    trawls: File,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    progress: Progress = quietly,
) -> IndexResult:
    """The standardised CPUE by year, with the first at 1, and the standard error of its log."""
    return horse_mackerel.standardise(
        open_table(trawls, RAW_LIMITS, sheet, decimal, dates), progress
    )


def hake_cpue(
    drags: File,
    landings: File | None = None,
    *,
    sheet: str | None = None,
    landings_sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    progress: Progress = quietly,
) -> IndexResult:
    """Each species' and coast's standardised CPUE, in kg a minute, with the audit in ``detail``."""
    landed = None if landings is None else open_table(landings, RAW_LIMITS, landings_sheet, decimal)
    return hake.standardise(open_table(drags, RAW_LIMITS, sheet, decimal, dates), landed, progress)
