"""A study's statistics in words, as rows of plain text for the terminal and the report."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping

from tacbook.base.words import capitalised, from_to, span
from tacbook.equations.amounts import signed
from tacbook.equations.rounding import NO_BREAK_SPACE, rounded
from tacbook.report.elements.markup import lowered
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE, Rows
from tacbook.report.study.meanings import MEANINGS
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.calendar import in_year
from tacbook.simulation.outputs.results import StudyOutcome, StudyResults
from tacbook.simulation.running.runs import Run
from tacbook.simulation.statistics.estimates import Estimate, Spread
from tacbook.simulation.statistics.measuring import (
    APPLIED_SHARE,
    FLEETS,
    LIMITS,
    OWN,
    OWN_VALUE,
    RISK,
    STOCKS,
    THRESHOLDS,
    Key,
)
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import NO_CATCH, Study

CHIEF = (
    "risk",
    "final_over_unfished",
    "final_over_msy",
    "mean_catch_t",
    "catch_variability",
    OWN_VALUE,
)
BRIEF = (*CHIEF, "aav_median", "closed", "closed_by_bycatch")
OF_LIMITS = ("mean_t", "mean", "lowest_t", "lowest", "change")
SPREAD_KEY = "Each is the median of the simulations, with the range that holds 90% of them."
_KINDS = {STOCKS: "Stock", FLEETS: "Fleet", THRESHOLDS: "Trigger", LIMITS: "Limit"}
_OWN_RUN, _REFERENCE_SET, _ONE_MODEL = "The procedure", "Reference Set", "The study’s model"
_MOST_CHIEF_LIMITS = 2
Statistics = Mapping[Key, Estimate]


def spoken(name: str) -> str:
    """A name as words, with spaces for its underscores."""
    return name.replace("_", " ")


def with_error(key: Key, estimate: Estimate | None, is_difference: bool = False) -> str:
    if estimate is None or math.isnan(estimate.value):
        return NOT_APPLICABLE
    decimals = (
        0
        if key.statistic.endswith("_t") or abs(estimate.value) >= 1000
        else 3 + (0 < estimate.error < 0.0005)
    )
    value = rounded(estimate.value, decimals)
    shown = [signed(value, estimate.value) if is_difference else value]
    if not math.isnan(estimate.error):
        shown += ["±", rounded(estimate.error, decimals)]
    return NO_BREAK_SPACE.join(shown)


def _limits(study: Study) -> dict[str, Limit]:
    """Those that a report lists, of any of the study's procedures."""
    found: dict[str, Limit] = {}
    for candidate in (study.base, *study.candidates.values()):
        for each in study.management(candidate).first_rule.listed_limits:
            found.setdefault(each.name, each)
    return found


def _of_any_year(words: str) -> str:
    return capitalised(in_year(re.sub(r",? (for|in) \{Y\}", "", words), "Y"))


def owner_name(study: Study, key: Key) -> str:
    limit = _limits(study).get(key.name) if key.group == LIMITS else None
    return _of_any_year(limit.step.meaning) if limit else capitalised(spoken(key.name))


def owner(study: Study, key: Key) -> str:
    if key.group == OWN:
        return "The study’s own statistics"
    name = owner_name(study, key) if key.group == LIMITS else spoken(key.name)
    return f"{_KINDS[key.group]}: {name}"


def label(study: Study, key: Key, unit: str = "t") -> str:
    if key.group == OWN:
        return study.own_statistics[key.name].means or capitalised(spoken(key.name))
    if key.statistic == APPLIED_SHARE:
        equation, words = key.detail
        return capitalised(words) + f" (in {spoken(equation)})" * (equation != key.name)
    return MEANINGS[key.statistic].replace("(t)", f"({unit})")


def whole_label(study: Study, key: Key, unit: str = "t") -> str:
    words = label(study, key, unit)
    if key.group == OWN:
        return words
    return f"{owner_name(study, key)}: {'risk' if key.statistic == 'risk' else lowered(words)}"


def _grouped(
    study: Study, keys: Iterable[Key], headings: list[str], row: Callable[[Key], list[str]]
) -> Rows:
    """Each stock, fleet and limit has a row of its own, with no values, above its statistics."""
    listed_limits, groups = _limits(study), dict[tuple[str, str], list[Key]]()
    for key in (each for each in keys if each.group != LIMITS or each.name in listed_limits):
        groups.setdefault((key.group, key.name * (key.group != OWN)), []).append(key)
    body = []
    for own in groups.values():
        body += [[owner(study, own[0]), *[""] * len(headings)], *map(row, own)]
    return Rows(["Statistic", *headings], "l" + "r" * len(headings), body)


def statistic_rows(
    study: Study,
    columns: Mapping[str, Statistics],
    wanted: Collection[str],
    is_difference: bool = False,
) -> Rows:
    """A row for each ``wanted`` statistic, with its value and standard error in each column."""

    def row(key: Key) -> list[str]:
        cells = (with_error(key, each.get(key), is_difference) for each in columns.values())
        return [label(study, key), *cells]

    keys = dict.fromkeys(k for each in columns.values() for k in each if k.statistic in wanted)
    return _grouped(study, keys, list(columns), row)


def unit_for(key: Key, typical: Spread | None) -> tuple[float, str]:
    """What to divide it by, and the unit that it is then in."""
    if not key.statistic.endswith("_t"):
        return 1, ""
    return (1, "t") if typical and 0 < typical.high < 1000 else (1000, "kt")


def spread_cell(spread: Spread | None, size: float) -> str:
    if spread is None or math.isnan(spread.median):
        return NOT_APPLICABLE
    usual = abs(spread.median or spread.high) / size
    decimals = 0 if usual >= 100 or not usual else 1 if usual >= 5 else 2 if usual >= 0.1 else 3
    low, median, high = (rounded(each / size, decimals) for each in spread)
    return median if low == high else f"{median} ({from_to((low, high), spread.low)})"


def spread_rows(results: StudyResults, keys: Iterable[Key], is_grouped: bool = True) -> Rows:
    study, runs = results.study, fished(results.outcome)

    def row(key: Key) -> list[str]:
        size, unit = unit_for(key, results.outcome.base.spreads.get(key))
        cells = (spread_cell(each.spreads.get(key), size) for each in runs.values())
        return [(label if is_grouped else whole_label)(study, key, unit), *cells]

    if is_grouped:
        return _grouped(study, keys, list(runs), row)
    return Rows(["Outcome", *runs], "l" + "r" * len(runs), list(map(row, keys)))


def obeyed_limits(results: StudyResults) -> list[Limit]:
    """The limits that a summary shows.

    Of those that stand when the year ends, they are the ones that vary and that the fleets obey;
    failing any, those that vary; failing those, all.
    """
    study, spreads = results.study, results.outcome.base.spreads
    listed_limits = study.management(study.base).first_rule.listed_limits
    revised = {each.revises for each in listed_limits}
    standing = [each for each in listed_limits if each.step not in revised]
    moving = [e for e in standing if any(spreads.get(Key(LIMITS, e.name, "change"), ()))]
    seasons = [f.seasons[-1] for f in study.biology.fleets.values()] if study.biology else []
    formulas = (each.text for s in seasons for each in (s.catch, s.bycatch_limit) if each)
    obeyed = set(re.findall(r"\w+", " ".join(formulas)))
    return [each for each in moving if each.name in obeyed] or moving or standing


def risks(results: StudyResults) -> list[Key]:
    """The risk to each stock that has a threshold."""
    return [key for key in results.outcome.base.statistics if key.statistic == RISK]


def chief_outcomes(results: StudyResults) -> list[Key]:
    """A few limits stand among them; many would crowd out the catches."""
    base, limits = results.outcome.base, obeyed_limits(results)
    keys = []
    for name in base.stocks:
        choices = (Key(STOCKS, name, f"final_over_{each}") for each in ("msy", "unfished"))
        keys.append(next(each for each in choices if each in base.spreads))
    keys += [
        Key(FLEETS, n, each) for n in base.fleets for each in ("mean_catch_t", "catch_variability")
    ]
    for limit in limits if len(limits) <= _MOST_CHIEF_LIMITS else ():
        keys += [Key(LIMITS, limit.name, each) for each in ("mean_t", "mean")]
    keys += [
        Key(OWN, name, OWN_VALUE)
        for name, each in results.study.own_statistics.items()
        if not each.is_condition
    ]
    return [each for each in keys if each in base.spreads]


def fished(outcome: StudyOutcome) -> dict[str, Run]:
    """The procedure and each candidate, by their headings."""
    return {_OWN_RUN: outcome.base, **{heading(n): each for n, each in outcome.others.items()}}


def runs(results: StudyResults) -> dict[str, Statistics]:
    """Each run's statistics, by its heading. The run with no catch has none for the fleets."""
    outcome = results.outcome
    found = {_OWN_RUN: outcome.base.statistics}
    if outcome.no_catch is not None:
        unfished = outcome.no_catch.statistics.items()
        found[capitalised(spoken(NO_CATCH))] = {k: v for k, v in unfished if k.group != FLEETS}
    return found | {name: each.statistics for name, each in fished(outcome).items()}


def _heading(name: str, kind: str, taken: Collection[str]) -> str:
    """A name with a capital keeps its spelling, so that two names never share a heading."""
    words = capitalised(spoken(name))
    return f"{kind} {name}" if words in taken or not name[0].islower() else words


def heading(candidate: str) -> str:
    return _heading(candidate, "Candidate", (_OWN_RUN, "No catch"))


def whole_heading(study: Study) -> str:
    return _REFERENCE_SET if len(study.members) > 1 else _ONE_MODEL


def model_heading(member: Member) -> str:
    return _heading(member.name, "Model", (_REFERENCE_SET,)) if member.is_listed else _ONE_MODEL


def pooled_words(study: Study) -> str:
    """The words " in the Reference Set" if the study has several operating models, or else none."""
    return f" in the {_REFERENCE_SET}" * (len(study.members) > 1)


def judged(results: StudyResults) -> dict[str, StudyOutcome]:
    """What is held to the targets, by heading: the Reference Set, then each robustness test."""
    study, outcome = results.study, results.outcome
    tests = {model_heading(each): outcome.under(each) for each in study.robustness_tests}
    return {whole_heading(study): outcome, **tests}


def by_model(results: StudyResults) -> dict[str, StudyOutcome]:
    """The Reference Set, its members if it has several, and the robustness tests."""
    study, outcome = results.study, results.outcome
    pooled = study.reference_set if len(study.reference_set) > 1 else []
    members = {model_heading(e): outcome.under(e) for e in (*pooled, *study.robustness_tests)}
    return {whole_heading(study): outcome, **members}


def differences(results: StudyResults) -> dict[str, Statistics]:
    """Each other run's statistics less those of the procedure's own, by its heading."""
    return {heading(name): each.differences for name, each in results.outcome.others.items()}


def extent(study: Study) -> str:
    """The study's size in words, such as "500 simulations of 2025–2044"."""
    count = study.simulations
    return f"{rounded(count)} simulation{'s' * (count > 1)} of {span(study.years)}"
