"""The figures that set a study's runs side by side."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from tacbook.base.words import capitalised
from tacbook.report.elements.blocks import Figure
from tacbook.report.study import comparison_plots as plots
from tacbook.report.study import rows
from tacbook.simulation.closed_loop.log import HARVEST_RATE, RATE_AT_MSY, SPAWNING_AT_MSY
from tacbook.simulation.management.prepared_procedure import limit_column
from tacbook.simulation.outputs.history import real_values
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.running.runs import Run
from tacbook.simulation.statistics.estimates import SPREAD_SHARES, Z_95, Spread
from tacbook.simulation.statistics.measuring import FLEETS, LIMITS, STOCKS, Key

_MOST_PANELS, _MOST_BARS = 6, 96


def _bound(results: StudyResults, key: Key) -> float | None:
    return next((each.bound for each in results.study.targets if each.path == key.path), None)


def _bar(run: Run, key: Key, size: float) -> Spread:
    if key in run.spreads:
        return Spread(*(each / size for each in run.spreads[key]))
    value, error, _ = run.statistics.get(key, (math.nan,) * 3)
    return Spread(max(value - Z_95 * error, 0), value, min(value + Z_95 * error, 1))


def range_figures(results: StudyResults) -> Iterator[Figure]:
    study, base = results.study, results.outcome.base
    models = {name: rows.fished(each) for name, each in rows.by_model(results).items()}
    names, count = list(models), len(rows.fished(results.outcome))
    tests = {rows.model_heading(each) for each in study.robustness_tests}
    words = "The chief results" + " under each operating model" * (len(names) > 1)
    caption = (
        f"{words}. A mark is the median of the simulations, and its bar holds 90% of them. For a "
        "risk the bar is its 95% Monte Carlo interval, and a dashed line is its limit."
        + " The robustness tests are shaded."
        * bool(tests)
    )
    step = max(_MOST_BARS // count, 1)
    for first in range(0, len(names), step):
        shown, panels = names[first : first + step], []
        for key in (*rows.risks(results), *rows.chief_outcomes(results)):
            size, unit = rows.unit_for(key, base.spreads.get(key))
            bars = {n: {h: _bar(run, key, size) for h, run in models[n].items()} for n in shown}
            bound = None if key.has_spread else _bound(results, key)
            panels.append(plots.Ranges(rows.whole_label(study, key, unit), bars, tests, bound))
        per_figure = plots.ranges_that_fit(len(shown), count)
        for start in range(0, len(panels), per_figure):
            svg = plots.ranges_svg(panels[start : start + per_figure])
            yield Figure(
                f"ranges-{first}-{start}", f"{words}, continued." if start else caption, words, svg
            )


def catch_and_risk_figures(results: StudyResults) -> Iterator[Figure]:
    study, outcome = results.study, results.outcome
    judged = rows.judged(results)
    panels = []
    for key in rows.risks(results):
        fleets, biology = outcome.base.fleets, study.biology
        own = [n for n in fleets if biology and key.name in biology.fleets[n].stocks] or fleets
        catches = [Key(FLEETS, name, "mean_catch_t") for name in own]
        points = {
            model: {
                heading: (
                    run.statistics[key].value,
                    sum(run.statistics[k].value for k in catches) / 1000,
                )
                for heading, run in rows.fished(each).items()
                if run.statistics.keys() >= {key, *catches}
            }
            for model, each in judged.items()
        }
        title = capitalised(rows.spoken(key.name))
        panels.append(plots.Points(title, points, _bound(results, key)))
    words = "Catch against risk"
    caption = (
        f"{words}. The catch is all that is taken by the fleets that fish for the stock, and a "
        "dashed line is the limit on risk. Higher and further left is better."
    )
    for start in range(0, len(panels), _MOST_PANELS):
        svg = plots.catch_and_risk_svg(panels[start : start + _MOST_PANELS])
        yield Figure(f"catch-and-risk-{start}", caption, words, svg)


def _track(run: Run, table: np.ndarray) -> list[Spread]:
    return [Spread(*run.paths.quantiles(row, SPREAD_SHARES)) for row in table]


def _over(run: Run, stock: str, column: str, point: str) -> list[Spread]:
    below = run.paths.constants[f"{stock}:{point}"]
    return _track(run, run.paths.table(f"{stock}.{column}") / np.where(below > 0, below, np.nan))


def kobe_figures(results: StudyResults) -> Iterator[Figure]:
    base, panels = results.outcome.base, []
    for stock in (e for e in base.stocks if Key(STOCKS, e, "kobe_green") in base.statistics):
        tracks = {
            heading: (
                _over(run, stock, "spawning_biomass_t", SPAWNING_AT_MSY),
                _over(run, stock, HARVEST_RATE, RATE_AT_MSY),
            )
            for heading, run in rows.fished(results.outcome).items()
        }
        panels.append(plots.Kobe(capitalised(rows.spoken(stock)), tracks))
    words = f"The Kobe plot{rows.pooled_words(results.study)}"
    caption = (
        f"{words}. A thin line follows the yearly medians to the mark for "
        f"{results.study.years[-1]}, whose bars hold 90% of the simulations. In the green quarter, "
        "at the lower right, the stock is above its biomass at MSY and is fished below the rate "
        "for MSY. In the red one, at the upper left, it is neither."
    )
    for start in range(0, len(panels), _MOST_PANELS):
        yield Figure(
            f"kobe-{start}", caption, words, plots.kobe_svg(panels[start : start + _MOST_PANELS])
        )


def _course(runs: Mapping[str, Run], column: str, size: float) -> dict[str, dict[int, Spread]]:
    return {
        heading: {
            year: Spread(*run.paths.quantiles(values / size, SPREAD_SHARES))
            for year, values in run.paths.reported(column).items()
        }
        for heading, run in runs.items()
        if column in run.paths.yearly
    }


def time_figures(results: StudyResults) -> Iterator[Figure]:
    study, outcome = results.study, results.outcome
    runs, paths = rows.fished(outcome), outcome.base.paths
    real = real_values(study, outcome.base.stocks)

    def panel(key: Key, what: str, column: str, levels: Mapping[str, str]) -> plots.Course:
        size, unit = rows.unit_for(key, outcome.base.spreads.get(key))
        found = {n: paths.constants[each] for n, each in levels.items() if each in paths.constants}
        unfished = {"": outcome.no_catch} if outcome.no_catch and key.group == STOCKS else {}
        return plots.Course(
            what + f" ({unit})" * bool(unit),
            _course(runs, column, size),
            _course(unfished, column, size).get("", {}),
            {year: value / size for year, value in real.get(column, {}).items()},
            {name: paths.quantiles(each, [0.5])[0] / size for name, each in found.items()},
        )

    panels = [
        panel(
            Key(STOCKS, name, SPAWNING_AT_MSY),
            f"{capitalised(rows.spoken(name))} biomass",
            f"{name}.spawning_biomass_t",
            {"Risk threshold": f"{name}:threshold", "Biomass at MSY": f"{name}:{SPAWNING_AT_MSY}"},
        )
        for name in outcome.base.stocks
    ]
    for limit in rows.obeyed_limits(results):
        key = Key(LIMITS, limit.name, "mean_t" if limit.step.unit.is_mass else "mean")
        panels.append(panel(key, rows.owner_name(study, key), limit_column(limit), {}))
    words = f"Biomass and limits over time{rows.pooled_words(study)}"
    caption = f"{words}. A thick line is a run’s median. The band holds 90% of the simulations"
    caption += " of the procedure, and thin lines do so for the others." if len(runs) > 1 else "."
    if any(each.real for each in panels[: len(outcome.base.stocks)]):
        caption += " Past biomass is as it was assessed, so need not join the operating model’s."
    for start in range(0, len(panels), _MOST_PANELS):
        svg = plots.courses_svg(panels[start : start + _MOST_PANELS])
        yield Figure(f"over-time-{start}", caption, words, svg)
