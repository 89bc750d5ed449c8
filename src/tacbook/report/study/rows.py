"""A study's statistics in words, as rows of plain text for the terminal and the report."""

import math
from collections.abc import Collection, Iterator, Mapping

from tacbook.base.words import capitalised, listed
from tacbook.equations import Parameter
from tacbook.equations.amounts import amount, percent, signed
from tacbook.equations.rounding import NO_BREAK_SPACE, rounded
from tacbook.report.rows import NOT_APPLICABLE, Rows
from tacbook.rules.calendar import in_year
from tacbook.simulation.estimates import Estimate
from tacbook.simulation.results import StudyResults
from tacbook.simulation.statistics import EARLY_YEARS, FLEETS, STOCKS, THRESHOLDS, Key
from tacbook.simulation.study import NO_CATCH, Study

MEANINGS = {
    "risk": "Risk: below the threshold in any year",
    "yearly_risk": "Share of years below the threshold",
    "lowest_over_unfished": "Lowest biomass over unfished",
    "lowest_over_threshold": "Lowest biomass over the threshold",
    "final_over_unfished": "Final biomass over unfished",
    "final_over_threshold": "Final biomass over the threshold",
    "final_over_start": "Final biomass over that at the start",
    "mean_catch_t": "Mean catch (t)",
    "median_catch_t": "Median catch (t)",
    "aav": "Mean yearly change in catch (AAV)",
    "aav_median": "Median yearly change in catch",
    "closed": "Share of years with no catch",
    "early_mean_catch_t": f"Mean catch, first {EARLY_YEARS} years (t)",
    "early_median_catch_t": f"Median catch, first {EARLY_YEARS} years (t)",
    "early_aav": f"AAV, first {EARLY_YEARS} years",
    "short_of_fish": "Share of years with too few fish to take",
    "mean_shortfall_t": "Mean catch that could not be taken (t)",
    "mean_bycatch_t": "Mean bycatch (t)",
    "closed_by_bycatch": "Share of years closed by the bycatch limit",
    "catch_lost_t": "Mean catch lost in those years (t)",
    "below": "Share of years observed below the threshold",
    "run_years": "Mean run of such years",
    "rightly_below": "Observed below, and truly below",
    "wrongly_below": "Observed below, but truly not",
    "wrongly_above": "Not observed below, but truly below",
    "rightly_above": "Neither observed nor truly below",
}
CHIEF = ("risk", "final_over_unfished", "mean_catch_t", "aav")
BRIEF = (*CHIEF, "aav_median", "closed", "closed_by_bycatch")
_KINDS = {STOCKS: "Stock", FLEETS: "Fleet", THRESHOLDS: "Threshold"}
Statistics = Mapping[Key, Estimate]


def spoken(name: str) -> str:
    return name.replace("_", " ")


def with_error(key: Key, estimate: Estimate | None, is_difference: bool = False) -> str:
    if estimate is None or math.isnan(estimate.value):
        return NOT_APPLICABLE
    decimals = 0 if key.statistic.endswith("_t") else 3 + (0 < estimate.error < 0.0005)
    value = rounded(estimate.value, decimals)
    shown = [signed(value, estimate.value) if is_difference else value]
    if not math.isnan(estimate.error):
        shown += ["±", rounded(estimate.error, decimals)]
    return NO_BREAK_SPACE.join(shown)


def statistic_rows(
    columns: Mapping[str, Statistics], wanted: Collection[str], is_difference: bool = False
) -> Rows:
    """Each stock and fleet has a row of its own, with no values, above its statistics."""
    keys = dict.fromkeys(k for each in columns.values() for k in each if k.statistic in wanted)
    body = []
    for group, name in dict.fromkeys(key[:2] for key in keys):
        body.append([f"{_KINDS[group]}: {spoken(name)}", *[""] * len(columns)])
        for key in (key for key in keys if key[:2] == (group, name)):
            cells = (with_error(key, each.get(key), is_difference) for each in columns.values())
            body.append([MEANINGS[key.statistic], *cells])
    return Rows(["Statistic", *columns], "l" + "r" * len(columns), body)


def runs(results: StudyResults, with_no_catch: bool = True) -> dict[str, Statistics]:
    """By their headings. With no catch, the fleets have nothing to show."""
    outcome = results.outcome
    found = {"The procedure": outcome.base.statistics}
    if outcome.no_catch is not None and with_no_catch:
        unfished = outcome.no_catch.statistics.items()
        found[capitalised(spoken(NO_CATCH))] = {k: v for k, v in unfished if k.group != FLEETS}
    return found | {heading(name): each.statistics for name, each in outcome.others.items()}


def heading(candidate: str) -> str:
    words = capitalised(spoken(candidate))
    return f"Candidate {candidate}" if words in ("The procedure", "No catch") else words


def differences(results: StudyResults) -> dict[str, Statistics]:
    return {heading(name): results.outcome.differences(name) for name in results.outcome.others}


def extent(study: Study) -> str:
    years = "–".join(dict.fromkeys(map(str, (study.years[0], study.years[-1]))))
    count = study.simulations
    return f"{rounded(count)} simulation{'s' * (count > 1)} of {years}"


def meaning(study: Study, parameter: Parameter) -> str:
    return in_year(parameter.meaning, study.years[0])


def tuning_sentences(results: StudyResults) -> Iterator[str]:
    search, tuning = results.study.search, results.outcome.tuning
    if search is None or tuning is None or not tuning.chosen:
        return
    limits = listed([f"{most:g} for {spoken(name)}" for name, most in search.risk.items()])
    if search.is_grid:
        goal = f"of {spoken(search.maximise)}" if search.maximise else "in all"
        kept = [f"{percent(v)} of the best for {spoken(n)}" for n, v in search.keeping.items()]
        yield (
            f"Of the grid's {rounded(len(tuning.points))} points, the tuned one has the largest "
            f"mean catch {goal}, with a risk of at most {limits}"
            f"{f' and at least {listed(kept)}' if kept else ''}. Resampling the simulations picks "
            f"the same point {percent(tuning.same_choice, 0)} of the time."
        )
    else:
        yield f"The tuned value is the one at which the risk reaches {limits}."


def tuning_rows(results: StudyResults) -> Rows:
    study, tuning = results.study, results.outcome.tuning
    before = study.management(study.base).parameters
    body = []
    for parameter, values, _ in study.search.axes if study.search else ():
        if tuning is not None and parameter.id in tuning.chosen:
            spans = (tuning.ranges[parameter.id], (values[0], values[-1]))
            body.append(
                [
                    meaning(study, parameter),
                    amount(parameter, before.get(parameter.id, math.nan)),
                    amount(parameter, tuning.chosen[parameter.id]),
                    *(" to ".join(amount(parameter, float(f"{e:.4g}")) for e in s) for s in spans),
                ]
            )
    return Rows(["Parameter", "Before", "Tuned", "95% range", "Searched"], "lrrrr", body)
