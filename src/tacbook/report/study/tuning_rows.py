"""A study's search in words, and as rows of plain text."""

import math
from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.equations import Parameter
from tacbook.equations.amounts import amount, percent
from tacbook.equations.rounding import rounded
from tacbook.report.plain_text.year_rows import Rows
from tacbook.report.study.rows import pooled_words, spoken, whole_label
from tacbook.rules.definition.calendar import in_year
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.study.reader import Study


def meaning(study: Study, parameter: Parameter) -> str:
    return in_year(parameter.meaning, study.years[0])


def tuning_sentences(results: StudyResults) -> Iterator[str]:
    """What the search looked for, in plain text. There is nothing unless it chose a point."""
    search, tuning = results.study.search, results.outcome.tuning
    if search is None or tuning is None or not tuning.chosen:
        return
    risks = listed([f"{most:g} for {spoken(name)}" for name, most in search.risk.items()])
    required = [
        f"“{whole_label(results.study, key)}” {each.in_words}"
        for each in search.targets
        if not each.stock_at_risk and (key := each.key_among(results.outcome.base.statistics))
    ]
    limits = listed([*[f"a risk of at most {risks}"] * bool(risks), *required])
    limits += pooled_words(results.study)
    if search.is_grid:
        goal = f"of {spoken(search.maximise)}" if search.maximise else "in all"
        kept = [f"{percent(v)} of the best for {spoken(n)}" for n, v in search.keeping.items()]
        yield (
            f"Of the grid's {rounded(len(tuning.points))} points, the tuned one has the largest "
            f"mean catch {goal}, with {limits}"
            f"{f' and at least {listed(kept)}' if kept else ''}. Resampling the simulations picks "
            f"the same point {percent(tuning.same_choice, 0)} of the time."
        )
    else:
        yield f"The tuned value is the furthest that still gives {limits}."


def tuning_rows(results: StudyResults) -> Rows:
    """A row for each tuned parameter: before, after, its 95% range and the range searched."""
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
