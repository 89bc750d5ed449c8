"""Reading projected intervals: those in a procedure file, and those that a study wrote."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.errors import InputError, quoted, refused
from tacbook.inputs import values
from tacbook.inputs.files import decode
from tacbook.inputs.forms import Checked, Entry, Keys, Placed
from tacbook.inputs.yaml_tree import parse_tree
from tacbook.rules.definition.file_form import projection_form
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Projection, Series, SeriesTable
from tacbook.rules.definition.sources import LIMITS
from tacbook.rules.formulas.names import series_by_name, suggestion
from tacbook.rules.formulas.reader import FormulaReader


class StudyIntervals(NamedTuple):
    study: str
    status: str
    projections: tuple[Projection, ...]


def read_projections(
    entries: Iterable[tuple[str, Entry]],
    inputs: Iterable[Input],
    tables: Iterable[SeriesTable],
    reader: FormulaReader,
) -> Iterator[Projection]:
    every = series_by_name(each for table in tables for each in table.series)
    known: dict[str, Series | Input] = {each.id: each for each in inputs}
    known |= {name: found[0] for name, found in every.items() if len(found) == 1}
    for name, entry in entries:
        intervals = reader.needed(entry, "intervals", "an interval for each year", {})
        if name not in known:
            hint = suggestion(name, known)
            reader.report(entry.place, f"{quoted(name)} is not a series or an input{hint}")
        elif intervals:
            yield Projection(
                known[name],
                reader.formula(
                    entry.get("formula", Placed(_in_formulas(known[name], name), entry.place))
                ),
                {int(float(year)): ends for year, ends in intervals.items()},
                entry.get("percent", 90),
                entry.get("running_mean", 0),
            )


def _in_formulas(subject: Series | Input, name: str) -> str:
    return name if isinstance(subject, Series) else name.rpartition(".")[2]


def read_intervals(content: bytes, file: str, procedure: Procedure) -> StudyIntervals:
    """Read the file of projected intervals that a study wrote. Raises InputError."""
    tree = parse_tree(decode(content, file), file, LIMITS)
    if not (isinstance(tree.data, dict) and tree.data.get("projections")):
        raise refused(file, "has no projections; expected the intervals that a study wrote", 1)
    form = Keys(
        {
            "study": values.text_field(""),
            "status": values.text_field(""),
            "unit": values.choice_field("", ["t", "kt"]),
            "projections": Keys({}, others=projection_form()),
        }
    )
    checked, reader = Checked(tree, form), FormulaReader()
    if problems := checked.problems + checked.repeats:
        raise InputError(problems)
    stated = checked.data
    entries = stated["projections"].items()
    projections = tuple(read_projections(entries, procedure.inputs, procedure.tables, reader))
    units = {each.subject.unit.symbol for each in projections if each.subject.unit.is_mass}
    if units - {stated.get("unit")}:
        reader.report(stated.at("unit"), f"expected unit: {min(units)}, as in {procedure.title}")
    reader.raise_problems()
    return StudyIntervals(stated.get("study") or file, stated.get("status", ""), projections)
