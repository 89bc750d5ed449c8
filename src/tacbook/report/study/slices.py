"""The figure of a grid search, cut along each parameter through the tuned point."""

from collections.abc import Iterator

import numpy as np

from tacbook.base.words import capitalised
from tacbook.report.elements.blocks import Figure
from tacbook.report.elements.markup import with_bracket
from tacbook.report.study import plots
from tacbook.report.study.rows import spoken
from tacbook.report.study.tuning_rows import meaning
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.statistics.targets import Target

_MOST_PANELS = 8


def slice_figures(results: StudyResults) -> Iterator[Figure]:
    """A figure of the targets and the catch along each parameter, if a grid was searched."""
    search, tuning = results.study.search, results.outcome.tuning
    if search is None or tuning is None or not search.is_grid:
        return
    groups: dict[str, list[Target]] = {}  # the risks share a panel
    for target in search.targets:
        groups.setdefault("Risk" if target.stock_at_risk else target.path, []).append(target)
    is_tuned = tuning.points == list(tuning.chosen.values())  # by point and by parameter
    panels = []
    for column, (parameter, *_) in enumerate(search.axes[: _MOST_PANELS // 2]):
        # The points at which every other parameter has its tuned value.
        along = np.delete(is_tuned, column, axis=1).all(axis=1)
        label = with_bracket(meaning(results.study, parameter), parameter.unit.symbol)
        x = tuning.points[along, column]
        chosen = tuning.chosen[parameter.id]
        for title, targets in groups.items():
            lines = {_name(target): tuning.scores.values[target.path][along] for target in targets}
            limits = {_name(target): target.bound for target in targets}
            panels.append(plots.Lines(label, spoken(title), x, lines, chosen, limits))
        catches = {
            capitalised(spoken(fleet)): catch[along] / 1000
            for fleet, catch in tuning.scores.catch.items()
        }
        panels.append(plots.Lines(label, "Mean catch (kt)", x, catches, chosen, {}))
    words = "The targets and the catch along each parameter, with any others at their tuned values"
    caption = f"{words}. Dashed lines are the limits, and the grey line is the choice."
    yield Figure("slices", caption, words, plots.lines_svg(panels[:_MOST_PANELS]))


def _name(target: Target) -> str:
    return (
        f"Risk to {spoken(target.stock_at_risk)}" if target.stock_at_risk else spoken(target.path)
    )
