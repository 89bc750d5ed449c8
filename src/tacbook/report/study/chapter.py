"""A study's report: the calls that its notebook makes."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from tacbook.base.words import capitalised, listed
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import rounded
from tacbook.report import front_matter, procedure_pages, tables, value_tables
from tacbook.report.blocks import Block, Bullets, Figure, Heading, Notice, Paragraph, Passage, Table
from tacbook.report.markup import bold, lowered, prose, text
from tacbook.report.revisions import revision_blocks
from tacbook.report.rows import NOT_APPLICABLE, Rows
from tacbook.report.study import operating_model, plots, rows
from tacbook.report.study.rows import spoken
from tacbook.rules.calculation import Calculation
from tacbook.rules.calendar import in_year
from tacbook.simulation.candidates import Candidate
from tacbook.simulation.projected import PERCENT, Projected, projected
from tacbook.simulation.results import StudyResults
from tacbook.simulation.runs import paths_kept
from tacbook.simulation.statistics import FLEETS, STOCKS, THRESHOLDS

INTERVALS_KEY = "the median, and intervals that hold 95%, 90% and 80% of the simulations"
_MOST_COLUMNS, _MOST_PANELS, _YEARS_TABLED, _REAL_YEARS_DRAWN = 4, 8, 5, 10
Layout: TypeAlias = Callable[["StudyChapter"], Iterable[Block]]
_ERRORS = "Each value is followed by its Monte Carlo standard error."


def matches(item: str) -> str:
    """For the caption of what has a published item's layout."""
    return f"It matches the layout of the specification’s {item}, but not its numbers."


def status_notices(results: StudyResults) -> Iterator[Notice]:
    if results.study.status == "illustrative":
        words = (
            "The operating model or the data is invented to show the method. These results say "
            "nothing of any real stock, and do not reproduce any published test."
        )
        yield Notice("Illustrative", [words], is_warning=True)


def statistic_tables(
    label: str,
    caption: str,
    columns: Mapping[str, rows.Statistics],
    wanted: Collection[str],
    is_difference: bool = False,
) -> Iterator[Table]:
    """As many as the columns need."""
    names = list(columns)
    for start in range(0, len(names), _MOST_COLUMNS):
        part = {name: columns[name] for name in names[start : start + _MOST_COLUMNS]}
        plain = rows.statistic_rows(part, wanted, is_difference)
        table = tables.from_rows(f"{label}-{start}" if start else label, caption, plain)
        body = [row if row[1] else [bold(row[0]), *row[1:]] for row in table.rows]
        yield from [replace(table, rows=body)] if body else ()


def summary_blocks(results: StudyResults) -> Iterator[Block]:
    """For the first page."""
    study = results.study
    yield Paragraph(
        f"{prose(capitalised(study.base.procedure.title))} was run against an operating model, in "
        f"{rows.extent(study)}. Biomass is spawning biomass at a year’s close."
    )
    caption = f"The chief results. {_ERRORS}"
    yield from statistic_tables("chief-results", caption, rows.runs(results), rows.CHIEF)
    if chosen := rows.tuning_rows(results).body:
        values = [
            f"{lowered(name)}, {tuned} (95% range {span})" for name, _, tuned, span, _ in chosen
        ]
        yield Paragraph(f"{bold('Tuned values:')} {prose('; '.join(values))}.")
    if results.warnings:
        yield Notice("Warning", [prose(each) for each in results.warnings], is_warning=True)


class StudyChapter:
    """Serves any procedure. A document that was published with its tests lends its layouts."""

    def __init__(
        self, results: StudyResults, statistics: Layout | None, observations: Layout | None
    ) -> None:
        self._statistics_layout, self._observations_layout = statistics, observations
        self.results, self.study, self.outcome = results, results.study, results.outcome

    # What the notebook calls.

    def introduction(self) -> Passage:
        kept = paths_kept(self.study)
        words = (
            f"Every run has the same random draws, from seed {self.study.seed}, so two runs differ "
            "by their rules alone. The limits come from the equations that set a year’s limits."
        )
        if kept < self.study.simulations:
            words += f" Figures and intervals are of the first {rounded(kept)} simulations."
        notices = (replace(each, in_book=False) for each in status_notices(self.results))
        return Passage([*notices, Paragraph(words)])

    def paths(self) -> Passage:
        run, figures = self.outcome.base, list[Figure]()
        for group, column, what in (
            (STOCKS, "spawning_biomass_t", "Spawning biomass at each year’s close"),
            (FLEETS, "catch_t", "The catch"),
        ):
            fans = []
            for name in run.names(group):
                simulated = {y: v / 1000 for y, v in run.paths[f"{name}.{column}"].items()}
                threshold = run.constants.get(f"{name}:threshold") if group == STOCKS else None
                level = None if threshold is None else float(np.median(threshold)) / 1000
                fans.append(plots.Fan(f"{capitalised(spoken(name))} (kt)", simulated, {}, level))
            caption = f"{what} under the procedure: {INTERVALS_KEY}, with the first few paths."
            figures += self.fan_figures(f"{group}-paths", caption, fans, with_paths=True)
        return Passage(figures)

    def statistics(self) -> Passage:
        runs, blocks = rows.runs(self.results), list[Block]()
        for group, caption in (
            (STOCKS, f"The stocks. Each ratio is a mean over the simulations. {_ERRORS}"),
            (FLEETS, "The fleets. A change in catch is a share of the year before’s catch."),
            (THRESHOLDS, "The procedure’s thresholds. “Truly” is without the survey’s error."),
        ):
            columns = {
                name: found
                for name, each in runs.items()
                if (found := {key: value for key, value in each.items() if key.group == group})
            }
            blocks += statistic_tables(f"of-{group}", caption, columns, rows.MEANINGS)
        return Passage(blocks)

    def candidates(self) -> Passage:
        """Empty unless the study has candidates, or tunes."""
        if not self.outcome.others:
            return Passage([])
        lines = [
            f"{bold(prose(rows.heading(name) + ':'))} {prose(self._described(each))}."
            for name, each in self.study.candidates.items()
        ]
        caption = "Each run less the procedure’s own, with the paired standard error."
        found = statistic_tables("less", caption, rows.differences(self.results), rows.BRIEF, True)
        return Passage([Heading("The runs compared"), *[Bullets(lines)] * bool(lines), *found])

    def tuning(self) -> Passage:
        """Empty unless the study tunes."""
        if not (plain := rows.tuning_rows(self.results)).body:
            return Passage([])
        words = " ".join(rows.tuning_sentences(self.results))
        caption = "The tuned parameters. The range is what other random draws could have given."
        return Passage(
            [
                Heading("Tuning"),
                Paragraph(f"{prose(words)} The file *tuned.yml* has the tuned procedure.", True),
                tables.from_rows("tuned", caption, plain, {"Tuned"}),
                *self._slices(),
            ]
        )

    def published_layouts(self) -> Passage:
        """Empty unless the procedure is, or extends, one that was published with its tests."""
        return Passage(self._statistics_layout(self) if self._statistics_layout else ())

    def observations(self) -> Passage:
        if not self.projected:
            return Passage([])
        lead = (
            "These are what the procedure’s data should look like if the operating model is right. "
            f"A year file can name *intervals.yml*, which has the {PERCENT}% intervals for every "
            "year, to have its observations set against them."
        )
        heading = Heading("The projected observations")
        layout = self._observations_layout or StudyChapter._observation_blocks
        return Passage([heading, Paragraph(lead), *layout(self)])

    def operating_model(self) -> Passage:
        return Passage(operating_model.model_blocks(self.study))

    def procedure(self) -> Passage:
        base, year = self.study.base, self.study.years[0]
        calculation = Calculation(base.procedure, base.section)
        source, start = base.procedure.sources[0].name, self.study.start.file_name
        words = (
            f"The file {text(source)} defines {prose(base.procedure.title)}. It starts from the "
            f"data in {text(start)}. {front_matter.conventions(base.procedure)}"
        )
        words += "".join(
            f" Of its readings, it uses {prose(each.options[each.chosen(base.section)])}."
            for each in base.procedure.open_readings
            if each.name in base.section.readings
        )
        blocks: list[Block] = [Paragraph(words)]
        blocks += [value_tables.named_values(calculation)] if base.procedure.parameters else []
        blocks += revision_blocks(base.procedure, base.name, year)
        return Passage([*blocks, *procedure_pages.equation_blocks(base.procedure)])

    # What a document's layouts use too.

    @cached_property
    def projected(self) -> list[Projected]:
        return projected(self.study, self.outcome.base)

    def _observation_blocks(self) -> Iterator[Block]:
        body = []
        for each in self.projected:
            first, *_ = intervals = self.intervals(each)
            cells = [intervals.get(first + n, NOT_APPLICABLE) for n in range(_YEARS_TABLED)]
            body.append([self.title_of(each), str(first), *cells])
        later = [f"{n} year{'s' * (n > 1)} on" for n in range(1, _YEARS_TABLED)]
        headers = ["Observation", "From", "That year", *later]
        caption = (
            f"Projected {PERCENT}% intervals. A single input goes by the year of the limits, Y."
        )
        yield tables.from_rows(
            "intervals", caption, Rows(headers, "ll" + "r" * _YEARS_TABLED, body)
        )
        yield from self.projected_figures("projected", "The observations", self.projected)

    def intervals(self, each: Projected) -> dict[int, str]:
        decimals = max(each.decimals - 1, 0)
        return {
            year: ("–" if ends[0] >= 0 else " to ").join(rounded(end, decimals) for end in ends)
            for year, ends in each.intervals().items()
        }

    def title_of(self, each: Projected) -> str:
        unit = f" ({each.unit.symbol})" if each.unit.symbol else ""
        return in_year(each.subject.meaning, "Y") + unit

    def projected_figures(
        self, label: str, what: str, chosen: Iterable[Projected], after: str = ""
    ) -> Iterator[Figure]:
        first = self.study.years[0] - _REAL_YEARS_DRAWN
        fans = [
            plots.Fan(
                self.title_of(e), e.simulated, {y: v for y, v in e.real.items() if y >= first}
            )
            for e in chosen
        ]
        return self.fan_figures(label, f"{what}: {INTERVALS_KEY}. {after}".strip(), fans, False)

    def fan_figures(
        self, label: str, caption: str, fans: Sequence[plots.Fan], with_paths: bool
    ) -> Iterator[Figure]:
        for start in range(0, len(fans), _MOST_PANELS):
            svg = plots.fans_svg(fans[start : start + _MOST_PANELS], with_paths)
            yield Figure(f"{label}-{start}", caption, caption.partition(":")[0], svg)

    def _described(self, candidate: Candidate) -> str:
        base, procedure = self.study.base, candidate.procedure
        is_same = procedure is base.procedure
        changes = [
            f"{lowered(rows.meaning(self.study, each))} at {amount(each, value)}"
            for each in procedure.parameters
            if (value := candidate.section.parameters.get(each.id)) is not None
            and not (is_same and value == base.section.parameters.get(each.id))
        ]
        changes += [
            f"the reading “{each.options[chosen]}”"
            for each in procedure.open_readings
            if (chosen := each.chosen(candidate.section)) != each.chosen(base.section)
        ]
        return procedure.title + (f", with {listed(changes)}" if changes else "")

    def _slices(self) -> Iterator[Block]:
        search, tuning = self.study.search, self.outcome.tuning
        if search is None or tuning is None or not search.is_grid:
            return
        is_at, panels = tuning.points == list(tuning.chosen.values()), []
        for column, (parameter, *_) in enumerate(search.axes[: _MOST_PANELS // 2]):
            along = np.delete(is_at, column, axis=1).all(axis=1)
            unit = f" ({parameter.unit.symbol})" if parameter.unit.symbol else ""
            label, x = rows.meaning(self.study, parameter) + unit, tuning.points[along, column]
            risk = {f"Risk to {spoken(n)}": v[along] for n, v in tuning.scores.risk.items()}
            catch = {
                capitalised(spoken(n)): v[along] / 1000 for n, v in tuning.scores.catch.items()
            }
            limits = dict(zip(risk, search.risk.values(), strict=True))
            panels += [
                plots.Lines(label, y_label, x, lines, tuning.chosen[parameter.id], limits)
                for y_label, lines in (("Risk", risk), ("Mean catch (kt)", catch))
            ]
        words = "Risk and catch along each parameter, with any others at their tuned values"
        caption = f"{words}. Dashed lines are the limits on risk, and the grey line is the choice."
        yield Figure("slices", caption, words, plots.lines_svg(panels))
