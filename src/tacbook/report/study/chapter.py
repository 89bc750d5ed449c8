"""A study's report: the calls that its notebook makes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import isclose
from typing import TypeAlias

from tacbook.base.words import capitalised, from_to, listed, lowered
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import rounded
from tacbook.report import front_matter, procedure_pages
from tacbook.report.elements.blocks import (
    Block,
    Bullets,
    Figure,
    Heading,
    Paragraph,
    Passage,
    Table,
    WhenAlone,
)
from tacbook.report.elements.grid import (
    NOT_APPLICABLE,
    Column,
    Grid,
)
from tacbook.report.elements.markup import bold, counted, prose, text, with_bracket
from tacbook.report.review import value_tables
from tacbook.report.revisions import revision_blocks
from tacbook.report.study import comparisons, constants, members, operating_model, plots, rows
from tacbook.report.study.meanings import MEANINGS
from tacbook.report.study.rows import spoken
from tacbook.report.study.slices import slice_figures
from tacbook.report.study.summary import status_notices
from tacbook.report.study.tables import split_tables, statistic_tables
from tacbook.report.study.tuning_rows import meaning, tuning_grid, tuning_sentences
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import in_year
from tacbook.simulation.closed_loop.log import REFERENCE_POINTS
from tacbook.simulation.management.candidates import Candidate
from tacbook.simulation.outputs.history import real_values
from tacbook.simulation.outputs.projected import PERCENT, Projected, projected
from tacbook.simulation.outputs.results import StudyResults, tuned_candidate
from tacbook.simulation.running.paths import paths_kept
from tacbook.simulation.statistics.measuring import (
    APPLIED_SHARE,
    FLEETS,
    LIMITS,
    OWN,
    OWN_VALUE,
    STOCKS,
    THRESHOLDS,
    Key,
)
from tacbook.simulation.study.reader import TUNED

INTERVALS_KEY = "the median, and intervals that hold 95%, 90% and 80% of the simulations"
_MOST_PANELS, _YEARS_TABLED, _REAL_YEARS_DRAWN = 8, 5, 10
Layout: TypeAlias = Callable[["StudyChapter"], Iterable[Block]]
_ERRORS = "Each value is followed by its Monte Carlo standard error."
_CAPTIONS = {
    STOCKS: "The stocks{}. Each ratio is a mean over the simulations, and each quarter of the Kobe "
    "plot has its share of years. Overfished is below the biomass at MSY, and overfishing is above "
    f"the harvest rate at MSY. {_ERRORS}",
    FLEETS: "The fleets{}. A yearly change in catch is a share of the year before’s catch, so its "
    "mean, the AAV, is swayed by the few years that follow a very small catch.",
    LIMITS: "The limits{}. Each value is a mean over the simulations.",
    THRESHOLDS: "The procedure’s triggers{}: the levels of an observation at which its rule "
    "changes. The error-free value is the observation without its random error. It keeps "
    "any bias in the survey, so it need not be the true value.",
}


def matches(item: str) -> str:
    """A sentence for a caption, saying that only the layout is that of a published ``item``."""
    return f"It matches the layout of the specification’s {item}, but not its numbers."


def _ever_differs(runs: Mapping[str, rows.Statistics], case: Key) -> bool:
    """Whether there is a year of any run in which a case or bound did not apply."""
    return any(case not in run or not isclose(run[case].value, 1) for run in runs.values())


class StudyChapter:
    """A study's report, which its notebook shows call by call.

    It serves any procedure. A document that was published with its tests lends its layouts.
    """

    def __init__(
        self, results: StudyResults, statistics: Layout | None, observations: Layout | None
    ) -> None:
        self._statistics_layout, self._observations_layout = statistics, observations
        self.results = results
        self.study = results.study
        self.outcome = results.outcome

    # What the notebook calls.

    def introduction(self) -> Passage:
        kept = paths_kept(self.study)
        words = (
            f"Every run has the same random draws, from seed {self.study.seed}, so two runs differ "
            "by their rules alone. The limits come from the equations that set a year’s limits."
        )
        if kept < self.study.simulations:
            words += f" Figures and intervals are of the first {rounded(kept)} simulations"
            words += " of each model." if len(self.study.members) > 1 else "."
        notices = map(WhenAlone, status_notices(self.results))
        return Passage([*notices, Paragraph(words)])

    def operating_models(self) -> Passage:
        """The operating models that the study lists, if any."""
        return Passage(members.member_blocks(self.study))

    def outcomes(self) -> Passage:
        """Tables of how the outcomes vary between simulations, and the study's own statistics."""
        limits = {each.name for each in rows.obeyed_limits(self.results)}
        limits -= constants.fixed_limits(self.results).keys()
        keys = [
            key
            for key in self.outcome.base.spreads
            if key.group != OWN
            and key.statistic not in REFERENCE_POINTS
            and (key.group != LIMITS or key.name in limits)
        ]
        words = (
            "Each simulation is one possible future, and has its own value of each outcome. Catch "
            "variability is the sum of a fleet’s changes in catch from year to year, up or down, "
            "over the sum of its catches, so 0.1 is a typical change of a tenth. A limit’s change "
            "is worked in the same way, and counts the first year’s if the start file has the "
            "limit before it. MSY is the maximum sustainable yield."
        )
        caption = f"The outcomes{rows.pooled_words(self.study)}. {rows.SPREAD_KEY}"
        spreads = split_tables("outcomes", caption, rows.spread_grid(self.results, keys))
        runs = {name: each.statistics for name, each in rows.fished(self.outcome).items()}
        caption = f"The study’s own statistics{rows.pooled_words(self.study)}. {_ERRORS}"
        own = statistic_tables(self.study, f"of-{OWN}", caption, runs, [OWN_VALUE])
        return Passage([Paragraph(words), *spreads, *members.definition_blocks(self.study), *own])

    def comparisons(self) -> Passage:
        """The figures that set the runs side by side."""
        kinds = (
            comparisons.time_figures,
            comparisons.range_figures,
            comparisons.catch_and_risk_figures,
            comparisons.kobe_figures,
        )
        return Passage([figure for each in kinds for figure in each(self.results)])

    def paths(self) -> Passage:
        """Figures of spawning biomass and catch over the years, under the procedure."""
        run = self.outcome.base
        real = real_values(self.study, run.stocks)
        figures: list[Figure] = []
        for group, ending, what in (
            (STOCKS, "spawning_biomass_t", "Spawning biomass at each year’s close"),
            (FLEETS, "catch_t", "The catch"),
        ):
            fans = []
            for name in run.names(group):
                column = f"{name}.{ending}"
                simulated = {
                    year: tonnes / 1000 for year, tonnes in run.paths.yearly[column].items()
                }
                before = {year: tonnes / 1000 for year, tonnes in real.get(column, {}).items()}
                thresholds = run.paths.constants.get(f"{name}:threshold")
                level = None
                if group == STOCKS and thresholds is not None:
                    level = run.paths.quantiles(thresholds, [0.5])[0] / 1000
                title = f"{capitalised(spoken(name))} (kt)"
                fans.append(plots.Fan(title, simulated, before, run.paths.weights, level))
            caption = f"{what} under the procedure: {INTERVALS_KEY}, with the first few paths."
            figures += self.fan_figures(f"{group}-paths", caption, fans, with_paths=True)
        return Passage(figures)

    def statistics(self) -> Passage:
        """Tables of each run's statistics, with their standard errors."""
        runs = rows.runs(self.results)
        fixed = constants.fixed_limits(self.results)
        listed_limits = rows.listed_limits(self.study)

        def may_vary(key: Key) -> bool:
            if key.group == LIMITS and (key.name in fixed or key.name not in listed_limits):
                return False
            return key.statistic in MEANINGS and key.statistic not in REFERENCE_POINTS

        every = dict.fromkeys(key for run in runs.values() for key in run if may_vary(key))
        blocks: list[Block] = []
        for group, wording in _CAPTIONS.items():
            keys = [key for key in every if key.group == group]
            zeros = constants.always_zero(runs, keys)
            columns = {}
            for name, run in runs.items():
                if tabled := {key: run[key] for key in keys if key in run and key not in zeros}:
                    columns[name] = tabled
            caption = wording.format(rows.pooled_words(self.study))
            blocks += statistic_tables(self.study, f"of-{group}", caption, columns, MEANINGS)
            blocks += constants.zero_blocks(self.study, zeros)
            if group == STOCKS:
                blocks += constants.msy_blocks(self.results)
            elif group == LIMITS:
                blocks += constants.fixed_limit_blocks(self.results)
        return Passage(blocks)

    def cases(self) -> Passage:
        """How often each labelled case or bound decided a limit. Empty if none ever did."""
        runs = {name: each.statistics for name, each in rows.fished(self.outcome).items()}
        seen = {key for run in runs.values() for key, estimate in run.items() if estimate.value}
        fixed = constants.fixed_limits(self.results)
        seen = {key for key in seen if key.name not in fixed or _ever_differs(runs, key)}
        columns = {}
        for name, run in runs.items():
            columns[name] = {key: estimate for key, estimate in run.items() if key in seen}
        caption = (
            "The share of years in which each case or bound decided a limit"
            f"{rows.pooled_words(self.study)}. Those that never did are left out, as is one that "
            "always decided a fixed limit. In brackets is any earlier equation to which one "
            "belongs."
        )
        return Passage(statistic_tables(self.study, "cases", caption, columns, [APPLIED_SHARE]))

    def differences(self) -> Passage:
        """Each run's statistics less the procedure's own. Empty without candidates or tuning."""
        caption = "Each run less the procedure’s own, with the paired standard error."
        fished = {name: each.statistics for name, each in rows.fished(self.outcome).items()}
        zeros = constants.always_zero(fished, self.outcome.base.statistics)
        runs = {
            name: {key: difference for key, difference in run.items() if key not in zeros}
            for name, run in rows.differences(self.results).items()
        }
        return Passage(
            statistic_tables(self.study, "less", caption, runs, rows.BRIEF, is_difference=True)
        )

    def by_operating_model(self) -> Passage:
        """The results under each operating model. Empty unless the study has several."""
        return Passage(members.by_model_blocks(self.results))

    def reference_points(self) -> Passage:
        return Passage(constants.reference_point_blocks(self.results))

    def candidates(self, with_differences: bool = True) -> Passage:
        """A list of the runs that are compared. Empty without candidates or tuning."""
        if not self.outcome.others:
            return Passage([])
        runs = {"": self.study.base, **self.study.candidates}
        if self.outcome.tuning and self.outcome.tuning.chosen:
            runs[TUNED] = tuned_candidate(self.study, self.outcome.tuning)
        lines = [
            f"{bold(prose(heading + ':'))} {prose(self._described(each))}."
            for heading, each in zip(rows.fished(self.outcome), runs.values(), strict=True)
        ]
        differences = self.differences().blocks if with_differences else ()
        return Passage([Heading("The runs compared"), Bullets(lines), *differences])

    def tuning(self) -> Passage:
        """What the search chose, in words, a table and any figure. Empty unless the study tunes."""
        grid = tuning_grid(self.results)
        if not grid.rows:
            return Passage([])
        words = " ".join(tuning_sentences(self.results))
        caption = "The tuned parameters. The range is what other random draws could have given."
        return Passage(
            [
                Heading("Tuning"),
                Paragraph(f"{prose(words)} The file *tuned.yml* has the tuned procedure.", True),
                Table("tuned", caption, grid),
                *slice_figures(self.results),
            ]
        )

    def published_layouts(self) -> Passage:
        """The results in the layouts of the procedure's published tests.

        It is empty unless the procedure is, or extends, one that was published with its tests.
        """
        return Passage(self._statistics_layout(self) if self._statistics_layout else ())

    def observations(self) -> Passage:
        """The projected observations, with their intervals. Empty if none varies."""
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
        """The operating model in words and tables, with what each listed model changes in it."""
        blocks = operating_model.model_blocks(self.study)
        return Passage([*blocks, *members.change_blocks(self.study)])

    def procedure(self) -> Passage:
        """The procedure that is tested: its parameters, any revision and its equations."""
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
        if base.procedure.parameters:
            blocks.append(value_tables.named_values(calculation))
        blocks += revision_blocks(base.procedure, base.name, year)
        return Passage([*blocks, *procedure_pages.equation_blocks(base.procedure)])

    # What a document's layouts use too.

    @cached_property
    def projected(self) -> list[Projected]:
        return projected(self.study, self.outcome.base)

    def _observation_blocks(self) -> Iterator[Block]:
        """The projected observations in tacbook's own layout."""
        later = [f"{counted(years, 'year')} on" for years in range(1, _YEARS_TABLED)]
        by_year = [Column(header, right=True) for header in ("That year", *later)]
        grid = Grid([Column("Observation"), Column("From"), *by_year])
        for observation in self.projected:
            intervals = self.intervals(observation)
            first = next(iter(intervals))
            years = range(first, first + _YEARS_TABLED)
            cells = [intervals.get(year, NOT_APPLICABLE) for year in years]
            grid.add(self.title_of(observation), str(first), *cells)
        caption = (
            f"Projected {PERCENT}% intervals. A single input goes by the year of the limits, Y."
        )
        yield Table("intervals", caption, grid)
        yield from self.projected_figures("projected", "The observations", self.projected)

    def intervals(self, each: Projected) -> dict[int, str]:
        """An observation's projected intervals as text, by year."""
        decimals = max(each.decimals - 1, 0)
        return {
            year: from_to((rounded(end, decimals) for end in ends), ends[0])
            for year, ends in each.intervals().items()
        }

    def title_of(self, each: Projected) -> str:
        return with_bracket(in_year(each.subject.meaning, "Y"), each.unit.symbol)

    def projected_figures(
        self, label: str, what: str, chosen: Iterable[Projected], after: str = ""
    ) -> Iterator[Figure]:
        """Figures of the chosen observations: their latest real values, then their projections."""
        first = self.study.years[0] - _REAL_YEARS_DRAWN
        fans = []
        for observation in chosen:
            real = {year: value for year, value in observation.real.items() if year >= first}
            title = self.title_of(observation)
            fans.append(plots.Fan(title, observation.simulated, real, observation.weights))
        caption = f"{what}: {INTERVALS_KEY}. {after}".strip()
        return self.fan_figures(label, caption, fans, with_paths=False)

    def fan_figures(
        self, label: str, caption: str, fans: Sequence[plots.Fan], with_paths: bool
    ) -> Iterator[Figure]:
        """As many figures as these panels need, each with the same caption."""
        for start in range(0, len(fans), _MOST_PANELS):
            svg = plots.fans_svg(fans[start : start + _MOST_PANELS], with_paths)
            yield Figure(f"{label}-{start}", caption, caption.partition(":")[0], svg)

    def _described(self, candidate: Candidate) -> str:
        """A candidate's procedure, with the parameters and readings in which it differs."""
        base, procedure = self.study.base, candidate.procedure
        inherited = base.section.parameters if procedure is base.procedure else {}
        changes = []
        for parameter in procedure.parameters:
            value = candidate.section.parameters.get(parameter.id)
            if value is not None and value != inherited.get(parameter.id):
                name = lowered(meaning(self.study, parameter))
                changes.append(f"{name} at {amount(parameter, value)}")
        for reading in procedure.open_readings:
            chosen = reading.chosen(candidate.section)
            if chosen != reading.chosen(base.section):
                changes.append(f"the reading “{reading.options[chosen]}”")
        return f"{procedure.title}, with {listed(changes)}" if changes else procedure.title
