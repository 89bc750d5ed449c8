"""Reading projected intervals: those in a procedure file, and those that a study wrote."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.errors import InputError, quoted, refused
from tacbook.inputs import values
from tacbook.inputs.forms import Checked, Entry, Keys, Placed, missing_keys, suggestion
from tacbook.inputs.yaml_tree import read_tree
from tacbook.rules.definition.file_form import projected_stock_form, projection_form
from tacbook.rules.definition.past_data import Intervals, ProjectedStock
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Projection, Series, SeriesTable
from tacbook.rules.definition.sources import LIMITS
from tacbook.rules.definition.value_keys import name_in_formulas
from tacbook.rules.formulas.names import series_by_name
from tacbook.rules.formulas.reader import FormulaReader

_USUAL_PERCENT = 90


class StudyIntervals(NamedTuple):
    """The intervals that a study projected, with that study's name and status."""

    study: str
    status: str
    projections: tuple[Projection, ...]
    stocks: Mapping[str, ProjectedStock]


def read_projections(
    entries: Iterable[tuple[str, Entry]],
    inputs: Iterable[Input],
    tables: Iterable[SeriesTable],
    reader: FormulaReader,
) -> Iterator[Projection]:
    """A projection for each entry that names an input or a series, and has intervals."""
    subjects: dict[str, Series | Input] = {each.id: each for each in inputs}
    every_series = (series for table in tables for series in table.series)
    for name, sharing in series_by_name(every_series).items():
        if len(sharing) == 1:
            subjects[name] = sharing[0]
    for name, entry in entries:
        if name not in subjects:
            hint = suggestion(name, subjects)
            reader.report(entry.place, f"{quoted(name)} is not a series or an input{hint}")
        elif entry.get("intervals"):
            subject = subjects[name]
            unscaled = Placed(_in_formulas(subject, name), entry.place)
            yield Projection(
                subject,
                reader.formula(entry.get("formula", unscaled)),
                _by_year(entry, "intervals"),
                entry.get("percent", _USUAL_PERCENT),
                entry.get("running_mean", 0),
            )


def _by_year(entry: Entry, key: str) -> Intervals:
    return {int(float(year)): ends for year, ends in entry.get(key, {}).items()}


def _projected_stock(entry: Entry) -> ProjectedStock:
    return ProjectedStock(
        entry.get("percent", _USUAL_PERCENT),
        _by_year(entry, "spawning_biomass_t"),
        _by_year(entry, "recruitment_bn"),
    )


def _in_formulas(subject: Series | Input, name: str) -> str:
    """The name by which a formula knows the subject. An input's has no stage in it."""
    return name if isinstance(subject, Series) else name_in_formulas(name)


def read_intervals(content: bytes, file: str, procedure: Procedure) -> StudyIntervals:
    """Read the file of projected intervals that a study wrote. Raises InputError."""
    tree = read_tree(content, file, LIMITS)
    if not (isinstance(tree.data, dict) and tree.data.get("projections")):
        raise refused(file, "has no projections; expected the intervals that a study wrote", 1)
    form = Keys(
        {
            "study": values.text_field(""),
            "status": values.text_field(""),
            "unit": values.choice_field("", ["t", "kt"]),
            "projections": Keys({}, others=projection_form()),
            "stocks": Keys({}, others=projected_stock_form()),
        }
    )
    checked, reader = Checked(tree, form), FormulaReader()
    if problems := checked.problems + checked.repeats:
        raise InputError(problems)
    stated = checked.data
    reader.problems += missing_keys(form, stated)
    entries = stated["projections"].items()
    projections = tuple(read_projections(entries, procedure.inputs, procedure.tables, reader))
    units = {each.subject.unit.symbol for each in projections if each.subject.unit.is_mass}
    if units - {stated.get("unit")}:
        reader.report(stated.at("unit"), f"expected unit: {min(units)}, as in {procedure.title}")
    reader.raise_problems()
    stocks = {name: _projected_stock(entry) for name, entry in stated.get("stocks", {}).items()}
    study = stated.get("study") or file
    return StudyIntervals(study, stated.get("status", ""), projections, stocks)
