"""The observations and stocks that a run projects, on the scales on which a year compares them."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tacbook.equations import Unit
from tacbook.equations.amounts import unit_of
from tacbook.equations.arrays import Array, Program
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Projection, Series
from tacbook.simulation.closed_loop.log import recruitment_column, spawning_column
from tacbook.simulation.management.prepared_procedure import Management, Subject, column_of
from tacbook.simulation.running.runs import Run
from tacbook.simulation.statistics.quantiles import quantiles
from tacbook.simulation.study.reader import Study

PERCENT = 90
_ENDS = (0.5 - PERCENT / 200, 0.5 + PERCENT / 200)


@dataclass(frozen=True)
class Simulated:
    """One quantity's values by year, in simulations that have these ``weights``."""

    simulated: Mapping[int, Array]
    weights: Array | None

    def quantiles(self, shares: Sequence[float]) -> dict[int, list[float]]:
        """The quantiles by year, over the simulations in which the observation was made."""
        made = {year: each for year, each in self.simulated.items() if not np.isnan(each).all()}
        return {year: quantiles(each, shares, self.weights) for year, each in made.items()}

    @property
    def decimals(self) -> int:
        """How many decimals give a typical interval's larger end four digits."""
        ends = self.quantiles(_ENDS).values()
        typical = float(np.median([max(map(abs, each)) for each in ends])) or 1
        return max(3 - math.floor(math.log10(typical)), 0)

    def intervals(self) -> dict[int, list[float]]:
        """The interval for each year, rounded outwards. A year in which nothing varies has none."""
        ends, scale = self.quantiles(_ENDS), 10**self.decimals
        varying = _years_that_vary(self)
        return {
            year: [math.floor(low * scale) / scale, math.ceil(high * scale) / scale]
            for year, (low, high) in ends.items()
            if year in varying
        }


@dataclass(frozen=True)
class Projected(Simulated):
    """One input or series as a run projects it, with its real values. Both are by year.

    ``formula`` gives the scale of both, if that is not the subject's own.
    """

    subject: Subject
    formula: str
    unit: Unit
    real: Mapping[int, float]


def projected(study: Study, run: Run) -> list[Projected]:
    """Each input and series that the operating model observes, and that varies in this run."""
    management, procedure = study.management(study.base), study.base.procedure
    subjects: list[Subject] = [*procedure.inputs, *procedure.series]
    observed = []
    for subject in subjects:
        is_code = isinstance(subject, Series) and subject.codes
        if subject.id in run.observed and column_of(subject) in run.paths.yearly and not is_code:
            observed.append(_projected(management, subject, run))
    return [each for each in observed if _years_that_vary(each)]


def _years_that_vary(projection: Simulated) -> set[int]:
    """The years in which the simulations do not all have the same value."""
    ends = projection.quantiles([0, 1]).items()
    return {year for year, (low, high) in ends if not math.isclose(low, high, rel_tol=1e-9)}


def _scale_of(procedure: Procedure, subject: Series) -> Iterator[tuple[Projection, str]]:
    """The scales, each with its formula, on which a procedure states a series' intervals.

    They may be in its own file, or in one that it extends.
    """
    for ancestor in procedure.lineage:
        entries = ancestor.stated.get("projections", {}).values()
        for projection, entry in zip(ancestor.projections, entries, strict=True):
            if projection.subject.id == subject.id and "formula" in entry:
                yield projection._replace(subject=subject), entry["formula"].text


def _projected(management: Management, subject: Subject, run: Run) -> Projected:
    """One input or series, on the procedure's own scale for it if that varies."""
    given, paths = management.section.inputs, run.paths.yearly[column_of(subject)]
    if not isinstance(subject, Series):
        first = management.first_year
        is_real = subject.id in given or not management.procedure.stage_of(subject)
        real = {first: given[subject.id]} if subject.id in given else {}
        later = {year: each for year, each in paths.items() if year > first or not is_real}
        return Projected(later, run.paths.weights, subject, "", subject.unit, real)
    real = subject.given(given)
    later = {year: each for year, each in paths.items() if year not in real}
    scale = next(_scale_of(management.procedure, subject), None)
    if scale is not None and later:
        rescaled = _rescaled(management, *scale, [*real, *later], run)
        if _years_that_vary(rescaled):
            return rescaled
    return Projected(later, run.paths.weights, subject, "", subject.unit, real)


def _rescaled(
    management: Management, projection: Projection, formula: str, years: list[int], run: Run
) -> Projected:
    """A series' real and simulated values, put through the formula of its scale."""
    series, given = projection.subject, management.section.inputs
    assert isinstance(series, Series)
    simulated = {}
    for other in management.procedure.series:  # the formula may use any of them
        for year, values in run.paths.yearly.get(column_of(other), {}).items():
            if other.at(year).id not in given:
                simulated[other.at(year).id] = values
    rule = management.rule(max(years) + series.lag)
    exprs = [rule.on_scale(projection, year) for year in years]
    results = Program(exprs, {**management.parameters, **given}, simulated).run(simulated)
    known = series.given(given)
    real, later = {}, {}
    for year, result in zip(years, results, strict=True):
        if year not in known:
            later[year] = np.atleast_1d(result)
        elif result.ndim == 0 and np.isfinite(result):
            real[year] = float(result)
    return Projected(later, run.paths.weights, series, formula, unit_of(exprs[-1]), real)


def intervals_file(study: Study, run: Run) -> bytes:
    """A run's projected intervals, as a YAML file that a year file can name under ``intervals``.

    Raises InputError if nothing is projected.
    """
    projections = projected(study, run)
    if not projections:
        raise study.stated.at("observations").refused("has none that vary, so no intervals")
    lines = [
        f"# The {PERCENT}% intervals of a study's observations. Name this under intervals: in a",
        "# year file. A series goes by its own year, and an input by the year of the limits.",
        f"study: {json.dumps(study.name, ensure_ascii=False)}",
        f"status: {study.status}",
        f"unit: {study.management(study.base).mass_unit.symbol}",
        "projections:",
    ]
    for projection in projections:
        lines.append(f"  {projection.subject.id}:")
        if projection.formula:
            lines.append(f"    formula: {json.dumps(projection.formula)}")
        lines += [f"    percent: {PERCENT}", "    intervals:", *_interval_lines(projection)]
    if stocks := list(_stock_lines(run)):
        lines += ["stocks:  # as each year closes, to set against an assessment", *stocks]
    return "".join(f"{line}\n" for line in lines).encode()


def _interval_lines(values: Simulated) -> Iterator[str]:
    for year, ends in values.intervals().items():
        shown = (np.format_float_positional(end, trim="-") for end in ends)
        yield f"      {year}: [{', '.join(shown)}]"


def _stock_lines(run: Run) -> Iterator[str]:
    """Each stock's intervals, for as much of it as the run has recorded and as varies."""
    for stock in run.stocks:
        yield f"  {json.dumps(stock, ensure_ascii=False)}:"
        yield f"    percent: {PERCENT}"
        for key, column in (
            ("spawning_biomass_t", spawning_column(stock)),
            ("recruitment_bn", recruitment_column(stock)),
        ):
            values = Simulated(run.paths.yearly.get(column, {}), run.paths.weights)
            if _years_that_vary(values):
                yield f"    {key}:"
                yield from _interval_lines(values)
