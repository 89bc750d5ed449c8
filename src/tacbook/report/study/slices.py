"""The figure of a grid search, cut along each parameter through the tuned point."""

from collections.abc import Iterator

import numpy as np

from tacbook.base.words import capitalised
from tacbook.report.elements.blocks import Figure
from tacbook.report.study import plots
from tacbook.report.study.rows import spoken
from tacbook.report.study.tuning_rows import meaning
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.statistics.targets import Target

_MOST_PANELS = 8


def slice_figures(results: StudyResults) -> Iterator[Figure]:
    search, tuning = results.study.search, results.outcome.tuning
    if search is None or tuning is None or not search.is_grid:
        return
    is_at, panels = tuning.points == list(tuning.chosen.values()), []
    for column, (parameter, *_) in enumerate(search.axes[: _MOST_PANELS // 2]):
        along = np.delete(is_at, column, axis=1).all(axis=1)
        unit = f" ({parameter.unit.symbol})" if parameter.unit.symbol else ""
        label, x = meaning(results.study, parameter) + unit, tuning.points[along, column]
        catch = {capitalised(spoken(n)): v[along] / 1000 for n, v in tuning.scores.catch.items()}
        groups: dict[str, list[Target]] = {}
        for each in search.targets:
            groups.setdefault("Risk" if each.stock_at_risk else each.path, []).append(each)
        chosen = tuning.chosen[parameter.id]
        for name, targets in groups.items():
            named = {
                f"Risk to {spoken(e.stock_at_risk)}" if e.stock_at_risk else spoken(e.path): e
                for e in targets
            }
            lines = {n: tuning.scores.values[e.path][along] for n, e in named.items()}
            limits = {n: each.bound for n, each in named.items()}
            panels.append(plots.Lines(label, spoken(name), x, lines, chosen, limits))
        panels.append(plots.Lines(label, "Mean catch (kt)", x, catch, chosen, {}))
    words = "The targets and the catch along each parameter, with any others at their tuned values"
    caption = f"{words}. Dashed lines are the limits, and the grey line is the choice."
    yield Figure("slices", caption, words, plots.lines_svg(panels[:_MOST_PANELS]))
