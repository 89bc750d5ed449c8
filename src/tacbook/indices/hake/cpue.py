"""From drags to the four standardised series."""

from dataclasses import replace
from typing import Any

import pandas as pd

from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import Finding, InputError
from tacbook.indices import specification as spec
from tacbook.indices.audit import Audit
from tacbook.indices.checks.rows import thin_years
from tacbook.indices.diagnostics import fit_summary
from tacbook.indices.frames import IndexResult, settled
from tacbook.indices.hake import days as daily
from tacbook.indices.hake.checks import large_losses
from tacbook.indices.hake.logbooks import read_logbooks
from tacbook.indices.hake.model import HakeModel
from tacbook.indices.hake.reconciliation import NO_SIZE_MIX, reconciled
from tacbook.indices.hake.species import species_cpue
from tacbook.inputs.tables.source import TableSource

_CORRECTION = "area a4 starts strictly beyond 34°20′S"


def processed_days(
    drags: TableSource,
    landings: TableSource | None,
    progress: Progress,
    last_year: int | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame, list[str], list[Finding]]:
    """The days to be fitted, the audit of what was removed, and any warnings and doubts."""
    audit = Audit()
    warnings: list[str] = []
    progress(f"Reading {drags.name}")
    frame, landed, targets, doubts = read_logbooks(drags, landings, last_year, progress, warnings)
    audit.labels["target"] = targets
    if landed is None:
        warnings.append(
            "No landings were given, so the drags are taken as already reconciled, and the steps "
            "of Appendix A1 that concern whole landings are skipped."
        )
    progress(f"Processing {len(frame)} drags")
    logged = {year for year in frame["year"].unique() if last_year is None or year <= last_year}
    days = daily.usable(daily.accumulated(reconciled(frame, landed, audit)), audit, last_year)
    if lost := sorted(logged - set(days["year"])):
        warnings.append(f"The exclusions leave no day in {listed(list(map(str, lost)))}.")
    account = audit.finish(days)
    if unsplit := int(account.loc[account["rule"] == NO_SIZE_MIX, "rows_removed"].sum()):
        warnings.append(
            f"{unsplit} drags are removed, since no matched landing has hake of known size in "
            "their year and depth class."
        )
    doubts += large_losses(drags.name, account)
    for coast in spec.COASTS:
        years = days["year"][days["is_south"] == (coast is spec.SOUTH)]
        thin = thin_years(drags.name, years, f"{coast.name} coast day")
        doubts += [replace(doubt, key=f"{doubt.key}.{coast.name}") for doubt in thin]
    return days, account, warnings, doubts


def standardise(
    drags: TableSource,
    landings: TableSource | None,
    progress: Progress,
    last_year: int | None = None,
) -> IndexResult:
    """Process the drags up to ``last_year``, and give each species' and coast's CPUE by year."""
    days, audit, warnings, doubts = processed_days(drags, landings, progress, last_year)
    if not days["catch_kg"].sum():
        largest = audit.iloc[int(audit["rows_removed"].argmax())]
        message = "has no hake left to fit"
        if largest["rows_removed"]:
            message += f"; the rule “{largest['rule']}” removed {largest['rows_removed']} drags"
            if largest["values_removed"]:
                message += f": {largest['values_removed']}"
        raise InputError([Finding(drags.name, message), *(doubt.as_fault() for doubt in doubts)])
    progress(f"Fitting {len(days)} vessel-days")
    cpue = species_cpue(days)
    model = HakeModel(days, cpue)
    try:
        series = model.standardised(drags.name)
    except InputError as error:  # a slip may be why
        raise InputError([*error.problems, *(doubt.as_fault() for doubt in doubts)]) from error
    if model.vessels_left_out:
        warnings.append(
            f"The effects of {model.vessels_left_out} of the vessels cannot be compared with the "
            "others', so they are left out of the median vessel effect."
        )
    is_on_edge = ~days["is_south"] & (days["latitude"] == settled(spec.A4_BEYOND))
    diagnostics = _diagnostics(days, cpue, model)
    diagnostics["doubts"] = doubts
    diagnostics["corrections"] = [_CORRECTION] if is_on_edge.any() else []
    return IndexResult(series, audit, tuple(warnings), diagnostics)


def _diagnostics(days: pd.DataFrame, cpue: pd.DataFrame, model: HakeModel) -> dict[str, Any]:
    """The mean CPUE of each series by year, and a summary of each species' fit."""
    years = days["year"].to_numpy()
    nominal = {}
    for coast in spec.COASTS:
        here = days["is_south"] == (coast is spec.SOUTH)
        means = cpue[here].groupby(days["year"][here]).mean()
        for species in model.species:
            nominal[f"{species}_{coast.name}"] = means[species].to_dict()
    fits = {
        f"M. {species}": fit_summary(model.fit, column, years, model.delta[column])
        for column, species in enumerate(model.species)
    }
    return {"nominal": nominal, "fits": fits}
