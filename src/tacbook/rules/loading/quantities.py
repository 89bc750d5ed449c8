"""A procedure file's quantities: its inputs, series, parameters and equations."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from tacbook.base.words import capitalised
from tacbook.equations import NO_UNIT, Input, Parameter, Quantity, Range, Unit
from tacbook.equations.quantities import ANY
from tacbook.equations.rounding import exact
from tacbook.equations.symbols import default_symbol, with_subscript
from tacbook.errors import Place
from tacbook.indices.methods import METHODS
from tacbook.inputs.forms import Entry
from tacbook.rules.definition import june
from tacbook.rules.definition.calendar import YEAR_MARK
from tacbook.rules.definition.procedure import EachYear, Equation, FamilyMember, Shape, StatedRange
from tacbook.rules.definition.series import RawData, Series, SeriesTable
from tacbook.rules.definition.value_keys import IN_KILOTONNES, IN_TONNES, ValueKey, endings
from tacbook.rules.definition.year_data import SECTION_KEYS
from tacbook.rules.formulas.names import Names
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.loading.stages import Stages

MOST_EQUATIONS = 5000
MOST_OPEN = 3
# A shape may take the name of any other function, since a stored file may have done so.
_NOT_FOR_SHAPES = (
    *("given", "if_given", "weighted_mean", "count", "years", "announced", "decided", "has_column"),
)
# No TAC or threshold comes near this, so a larger one is tonnes typed as kt.
MOST_TONNES = 50_000_000


def _may_be_zero(entry: Entry) -> bool:
    """Whether zero is a true value. Unless the entry says, it is for codes or if plausible."""
    if "may_be_zero" in entry:
        return bool(entry["may_be_zero"])
    return "codes" in entry or 0 in entry.get("plausible", ())


def _stem(family: str) -> str:
    """A family's name without the places of its members: index, for {species}_index."""
    return re.sub(r"_*\{\w+\}", "", family).strip("_")


class Declarations:
    """Reads the quantities that a file declares, and defines their names."""

    def __init__(
        self,
        stated: Entry,
        members: Mapping[tuple[str, str], FamilyMember],
        stages: Stages,
        reader: FormulaReader,
        names: Names,
    ) -> None:
        self._members = members
        self._stages = stages
        self._reader = reader
        self._names = names
        self._first_mass: tuple[Unit, Place] | None = None
        self._keys: dict[tuple[str, str], Place] = {}
        for name in stated.get("stages", {}).keys() - {june.REVISION.name}:
            self._claim_keys("", [name], stated["stages"].at(name))
        self.open_ranges: list[StatedRange] = []
        self.lists: dict[str, tuple[Input, ...]] = {}
        self.inputs = dict(self._inputs(stated.get("inputs", {})))
        self.tables = tuple(self._table(*each) for each in stated.get("tables", {}).items())
        places = {}
        for table in self.tables:
            for series in table.series:
                places[series] = stated["tables"][table.name].at(series.column)
        names.define_series(places)
        self.raw = self._raw(stated["logbooks"]) if "logbooks" in stated else None
        self.parameters = tuple(
            self._parameter(name, entry) for name, entry in stated.get("parameters", {}).items()
        )
        self.shapes = {
            name: self._shape(name, entry) for name, entry in stated.get("shapes", {}).items()
        }
        equations = stated.get("equations", {})
        if len(equations) > MOST_EQUATIONS:
            message = f"has more than the limit of {MOST_EQUATIONS} equations"
            raise stated.at("equations").refused(message)
        self.equations = {name: self._equation(name, each) for name, each in equations.items()}
        self._check_yearly_ids()

    def _described(self, name: str, entry: Entry, has_years: bool = False) -> tuple[str, str, Unit]:
        """A quantity's symbol, meaning and unit."""
        symbol = entry.get("symbol") or default_symbol(name)
        unit = entry.get("unit", NO_UNIT)
        if "#" in symbol and not has_years:
            message = "will not typeset: # stands for a year, so belongs only in a series' symbol"
            self._reader.report(entry.at("symbol"), f"the symbol of {name} {message}")
        if unit.is_mass:
            if self._first_mass is None:
                self._first_mass = unit, entry.at("unit")
            first, place = self._first_mass
            if first != unit:
                self._reader.report(
                    entry.at("unit"),
                    f"is {unit.symbol}, but {place.key} is {first.symbol} (line {place.line} of "
                    f"{place.file}); a procedure's masses are all in t or all in kt",
                )
        return symbol, entry.get("means", ""), unit

    def _claim_keys(self, group: str, keys: Iterable[str], place: Place) -> None:
        """Reserve keys of a year file, or headers of a table, so that each leads to one thing."""
        revisions = [stage.name for stage in self._stages.every[1:]]
        has_standard_keys = group == "" or group in revisions
        for key in keys:
            first = self._keys.setdefault((group, key), place)
            if has_standard_keys and key.lower() in SECTION_KEYS:
                self._reader.report(
                    place, f"{key} is a key of every year file; choose another name"
                )
            elif first is not place:
                self._reader.report(
                    place, f"would be typed as {key}, as {first.key} is; rename one"
                )

    def is_taken(self, name: str) -> bool:
        """Whether something has this name already, in formulas or as a key of a year file."""
        keys = (("", name + ending) for ending in ("", IN_TONNES, IN_KILOTONNES))
        return self._names.is_defined(name) or any(key in self._keys for key in keys)

    def _inputs(self, entries: Entry) -> Iterator[tuple[str, Input]]:
        for name, entry in entries.items():
            self._names.define(name, entry.place)
            symbol, meaning, unit = self._described(name, entry, has_years="latest" in entry)
            stage = self._stages.of(entry)
            group = self._stages.every[stage].name if stage else ""
            self._claim_keys(group, (name + ending for ending in endings(unit)), entry.place)
            options: dict[str, Any] = {
                "allowed": entry.get("allowed", Range() if unit.is_mass else ANY),
                "may_be_zero": _may_be_zero(entry),
            }
            for key in ("required", "credible", "plausible"):
                if key in entry:
                    options[key] = entry[key]
            if "latest" in entry:
                self._list(name, entry, Input(name, symbol, meaning, unit, **options))
                continue
            id = f"{group}.{name}" if group else name
            quantity = Input(id, symbol, meaning, unit, **options)
            self._open_range(quantity, entry)
            yield name, quantity

    def _list(self, name: str, entry: Entry, like: Input) -> None:
        """Declare an input for each year of a list, the latest first."""
        if like.unit.is_mass or entry.keys() - {"latest", "symbol", "means", "unit", "allowed"}:
            message = "is only for plain numbers, with no key but symbol, means, unit and allowed"
            self._reader.report(entry.at("latest"), f"{message}; use a table")
        meaning = like.meaning if YEAR_MARK.search(like.meaning) else f"{like.meaning} for {{Y-#}}"
        self.lists[name] = tuple(
            Input(
                f"{name}.{back}",
                with_subscript(like.symbol, str(back) if "#" in like.symbol else f"y-{back}"),
                YEAR_MARK.sub(str(back), meaning),
                like.unit,
                allowed=like.allowed,
            )
            for back in range(1, entry["latest"] + 1)
        )

    def _open_range(self, quantity: Input | Parameter, entry: Entry) -> None:
        if "open" not in entry or "value" in entry:
            return
        ends = entry["open"]
        low, high = (self._reader.required(ends, key) for key in ("from", "to"))
        self.open_ranges.append(StatedRange(quantity, low, high, ends.get("says", "")))
        if len(self.open_ranges) > MOST_OPEN:
            self._reader.report(ends.place, f"is past the limit of {MOST_OPEN} values left open")

    def _table(self, name: str, entry: Entry) -> SeriesTable:
        self._claim_keys("", [name], entry.place)
        columns = {column: each for column, each in entry.items() if column != "means"}
        if not columns:
            self._reader.report(entry.place, "has no column; expected each one's name under it")
        series = tuple(self._series(name, column, columns) for column in columns)
        return SeriesTable(name, entry.get("means") or capitalised(name.replace("_", " ")), series)

    def _series(self, table: str, column: str, columns: dict[str, Entry]) -> Series:
        entry = columns[column]
        symbol, meaning, unit = self._described(column, entry, has_years=True)
        if column.lower() == "year":
            self._reader.report(entry.place, "is in every table already; leave it out")
        headers = (column.lower() + ending for ending in endings(unit))
        self._claim_keys(f"table {table}", headers, entry.place)
        codes = dict(entry.get("codes", {}))
        default = Range() if unit.is_mass else ANY
        if codes:
            default = Range(0, max(codes.values()))
        member = self._members.get((f"tables.{table}", column))
        error_of = ""
        if "error_of" in entry:
            error_of = self._names.one_of(entry["error_of"], columns, "a column of this table")
        return Series(
            table,
            column,
            symbol,
            meaning,
            unit,
            allowed=entry.get("allowed", default),
            lag=entry.get("lag", 1),
            codes=codes,
            steady=entry.get("steady", not (codes or error_of)),
            restated=entry.get("restated", "never"),
            error_of=error_of,
            plausible=entry.get("plausible"),
            may_be_zero=_may_be_zero(entry),
            stem=(_stem(member.family) or table) if member else "",
            members=member.names if member else {},
        )

    def _raw(self, entry: Entry) -> RawData | None:
        """The raw tables that may take the place of a series, or None if the entry is faulty."""
        if "method" not in entry or "table" not in entry:
            return None
        method, typed = entry["method"], entry["table"]
        tables = {table.name: table for table in self.tables}
        if self._names.one_of(typed, tables, "a table") not in tables:
            return None
        table = tables[typed.text]
        columns, roles, meaning, *_ = METHODS[method]
        series = tuple(each for each in table.series if each.column in columns)
        if len(series) < len(columns) or (roles and series != table.series):
            message = f"must have the columns that {method} give: {', '.join(columns)}"
            self._reader.report(typed.place, message)
        if roles:  # they are named under the table's own key
            return RawData(table.name, table, METHODS[method])
        self._claim_keys("", [method], entry.place)
        return RawData(method, SeriesTable(method, meaning, series), METHODS[method])

    def _parameter(self, name: str, entry: Entry) -> Parameter:
        self._names.define(name, entry.place)
        symbol, meaning, unit = self._described(name, entry)
        self._claim_keys("parameters", (name + ending for ending in endings(unit)), entry.place)
        value = entry.get("value")
        usual = Range(0, unit.from_reported(MOST_TONNES))
        allowed = entry.get("allowed", usual if unit.is_mass and (value or 0) in usual else ANY)
        if value is not None and value not in allowed:
            message = f"{exact(value)} is out of bounds; expected a number {allowed.describe()}"
            self._reader.report(entry.at("value"), message)
        source = entry.get("source", "")
        parameter = Parameter(name, symbol, meaning, unit, value, allowed=allowed, source=source)
        self._open_range(parameter, entry)
        return parameter

    def _shape(self, name: str, entry: Entry) -> Shape:
        self._names.define(name, entry.place)
        arguments = tuple(entry.get("of", ()))
        if len(set(arguments)) < len(arguments):
            self._reader.report(entry.at("of"), "names an argument twice")
        definition = self._reader.definition(entry, arguments)
        return self._checked(name, Shape(arguments, definition, entry.place))

    def _checked(self, name: str, shape: Shape) -> Shape:
        if name in _NOT_FOR_SHAPES:
            self._reader.report(shape.place, f"{name} is a function already; choose another name")
        return shape

    def _equation(self, name: str, entry: Entry) -> Equation:
        self._names.define(name, entry.place)
        each_year = self._each_year(entry.get("each_year"))
        arguments = self._reader.by_label(entry, "of")
        definition = self._reader.definition(entry, tuple(arguments))
        if arguments:
            self.shapes[name] = self._checked(
                name, Shape(tuple(arguments), definition, entry.place)
            )
        return Equation(
            arguments,
            Quantity(name, *self._described(name, entry, has_years=each_year is not None)),
            definition,
            entry.place,
            entry.get("number", ""),
            entry.get("part_of", ""),
            entry.get("decimals"),
            entry.get("detail", False),
            entry.get("heading", ""),
            entry.get("prose", ()),
            each_year,
        )

    def _each_year(self, stated: Entry | bool | None) -> EachYear | None:
        """How an equation is worked year by year, or None if it has one value."""
        if not isinstance(stated, Entry):
            return EachYear() if stated else None
        first = stated.get("from", 0)
        before = self._reader.required(stated, "before")
        if isinstance(first, str):  # as Y or Y+1
            return EachYear(int(first.removeprefix("Y") or 0), before, moves=True)
        return EachYear(first, before)

    def _check_yearly_ids(self) -> None:
        """Report a name such as x_lag1, which a year of the yearly equation x would have too."""
        yearly = {name for name, equation in self.equations.items() if equation.each_year}
        for name in (*self.inputs, *self.equations, *(each.id for each in self.parameters)):
            stem = ValueKey.of_step(name).name
            if stem != name and stem in yearly:
                message = f"gives one of its years the id {name}, which is taken; rename one"
                self._reader.report(self.equations[stem].place, message)
