"""The keys of a year file, made from its procedures' own declarations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from tacbook.base.words import listed
from tacbook.equations import TONNES, Input, Quantity, Range, Step
from tacbook.equations.quantities import ANY
from tacbook.errors import quoted
from tacbook.inputs import values
from tacbook.inputs.forms import (
    Deferred,
    Form,
    Items,
    Keys,
    Value,
    known_paths,
    schema_document,
    unknown_key,
)
from tacbook.inputs.numbers import Mark, season_start
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.tables.source import DATE_ORDERS, DECIMAL_MARKS
from tacbook.inputs.yaml_tree import KeyPath, dotted
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series, SeriesTable
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.definition.value_keys import ValueKey, endings, name_in_formulas
from tacbook.rules.loading.loader import built_in
from tacbook.rules.loading.quantities import MOST_TONNES
from tacbook.years.document import document_form
from tacbook.years.link_form import LINKED, link_form, or_link
from tacbook.years.own_files import notebook_field
from tacbook.years.preparation.steps import STEPS_KEYS, steps_form

STATUSES = ("draft", "final", "illustrative")
TOP_KEYS = ("year", "status", "decimal", "document")
PROCEDURE = "procedure"
SET_BY_GROUP = "set_by_group"
STOOD_UNDER = "stood_under"


def spellings(quantity: Quantity) -> dict[str, int]:
    """The keys that can give a quantity, each with the exponent of its unit."""
    name = name_in_formulas(quantity.id)
    return {name + ending: exponent for ending, exponent in endings(quantity.unit).items()}


def column_spellings(series: Series, name: str = "") -> dict[str, int]:
    """The headers that can give a series, each with the exponent that converts it to its unit."""
    stem = canonical(name or series.column)
    own = series.unit.tonnes_exponent or 0
    return {stem + ending: exponent - own for ending, exponent in endings(series.unit).items()}


def usual_header(series: Series) -> str:
    """The header that tacbook itself writes for a series, or suggests."""
    return next(iter(column_spellings(series)))


def group_of(quantity: Quantity) -> tuple[str, ...]:
    """The keys between a procedure's section and an input: none, or a revision's name."""
    group = ValueKey.of(quantity.id).group
    return tuple(group.split(".")) if group else ()


def _fields(quantities: Iterable[Any], make: Callable[[Any, int], Form]) -> dict[str, Form]:
    """A field for each spelling of each quantity, made from the quantity and the exponent."""
    fields: dict[str, Form] = {}
    for quantity in quantities:
        for key, exponent in spellings(quantity).items():
            fields[key] = make(quantity, exponent)
    return fields


def _decimal_field() -> Value:
    return values.choice_field("The decimal mark", ["point", "comma"], DECIMAL_MARKS)


def _path_field(description: str, expected: str) -> Value:
    def read(value: Any) -> str:
        return values.printable(values.typed(value, expected))

    return Value(read, {"type": "string"}, description)


def table_form(description: str, raw_roles: tuple[str, ...] = ()) -> Keys:
    """The keys that name a table and say how to read it, or name its raw tables by role."""
    orders = ["day-first", "month-first", "year-first"]
    keys: dict[str, Form] = {
        "file": _path_field("The table's path, relative to the year file", "a table's path"),
        "sheet": values.text_field("The sheet, in a workbook with several"),
        "decimal": _decimal_field(),
        "dates": values.choice_field("The order of day, month and year", orders, DATE_ORDERS),
        LINKED: values.flag_field("Whether new keeps this path, instead of copying the table"),
    }
    for role in raw_roles:
        # The raw tables are linked together, or not at all.
        keys[role] = unlinked_table_form(f"The raw {role}, in place of file")
    return Keys(keys, description, short="file")


def unlinked_table_form(description: str) -> Keys:
    """The keys of a table that cannot be linked by itself."""
    form = table_form(description)
    return replace(form, known={key: form.known[key] for key in form.known if key != LINKED})


def _series_form(table: SeriesTable) -> Keys:
    headers = ["year"]
    for series in table.series:
        headers += column_spellings(series)
        headers += column_spellings(series, series.stem)
        headers += series.members
    return _selectable(table_form(table.meaning), headers)


def _selectable(table: Keys, headers: Iterable[str] = ()) -> Keys:
    """A table's form, with keys to choose its rows and to rename its columns.

    ``headers`` has those that may be renamed. With none, any may.
    """
    header = values.text_field("The table's own header")
    known = dict.fromkeys(map(canonical, headers), header)
    wanted = Items(values.text_field("A value"), "The value that a row must have, or several")
    selection: dict[str, Form] = {
        "where": Keys({}, "By column, the rows to read", others=wanted, name=values.printable),
        "columns": Keys(known, "Headers that differ", others=None if known else header),
    }
    return replace(table, known={**table.known, **selection})


def _procedure_field() -> Value:
    expected = "the path of a procedure file, or a built-in name"
    return _path_field("A procedure file's path from the year file, or a built-in name", expected)


def notebook_key(procedure: Procedure) -> str:
    """The key under which a section names its own notebook."""
    return procedure.own_key("notebook", "chapter")


def title_keys(procedure: Procedure) -> list[str]:
    """The keys under which a section may give its title, the usual one first."""
    return list(dict.fromkeys([procedure.own_key("title"), procedure.own_key("section_title")]))


class _SectionForm:
    """The keys that a section may have under one procedure."""

    def __init__(self, procedure: Procedure, mark: Mark | None) -> None:
        self._procedure = procedure
        self._mark = mark
        self._link = link_form(_selectable(table_form("The cell of a table that holds it")))

    def keys(self) -> Keys:
        procedure = self._procedure
        at_first = [each for each in procedure.inputs if not group_of(each)]
        readings = {
            each.name: values.choice_field(each.text, list(each.options))
            for each in procedure.open_readings
        }
        keys: dict[str, Form] = {
            PROCEDURE: _procedure_field(),
            "source": values.text_field("Where the inputs come from"),
            **_fields(at_first, self._input),
            **{key: self._list(items) for key, items in procedure.lists.items()},
            **{table.name: _series_form(table) for table in procedure.tables},
            "parameters": Keys(
                _fields(procedure.parameters, self._amount),
                "Values that replace the specified ones",
            ),
            "readings": Keys(readings, "Choices among the open readings"),
            "published": Keys(
                Deferred(lambda: _fields(whole_rule(procedure).steps, self._printed)),
                "Figures printed elsewhere, by the name of the limit or the id of the step",
            ),
            "decision": self._decision(0),
            "intervals": _path_field("A study's projected intervals, by its path", "a file's path"),
            "confirmed": Items(
                values.text_field("A key, as its warning gives it"),
                "Unlikely values that are right, so that their warnings stop",
            ),
            "comment": values.texts_field("The analyst's own paragraphs"),
        }
        if raw := procedure.raw:
            logbooks = table_form(raw.gives.meaning, raw.roles)
            finished = _series_form(raw.gives).known if raw.roles else {}
            keys[raw.key] = replace(logbooks, known={**logbooks.known, **finished})
        keys[notebook_key(procedure)] = notebook_field("Your own notebook for this chapter")
        keys[procedure.own_key(HISTORY)] = _selectable(
            table_form("Past years: their inputs, the limits that were set, and the catches")
        )
        keys[procedure.own_key(ASSESSMENT)] = _selectable(
            table_form("The results of the routine assessment")
        )
        for key in title_keys(procedure):
            keys[key] = values.text_field("What to call this section, such as its stock's name")
        if optional := [course.name for course in procedure.courses.optional.values()]:
            keys[procedure.own_key(SET_BY_GROUP)] = Items(
                values.choice_field("A limit's name", optional),
                "In a held year, the limits whose typed figures are the working group's",
            )
            keys[procedure.own_key(STOOD_UNDER)] = Keys(
                {key: keys[key] for key in ("parameters", "readings")},
                "In a held year, the choices under which the typed figures stood",
            )
        if procedure.only:
            keys["only"] = values.choice_field("The one limit to compute", procedure.only)
        for at, stage in enumerate(procedure.stages[1:], 1):
            inputs = [each for each in procedure.inputs if procedure.stage_of(each) == at]
            keys[stage.name] = Keys(
                {**_fields(inputs, self._input), "decision": self._decision(at)},
                f"The inputs to {stage.meaning}",
                rules=_one_spelling_of_each(inputs),
            )
        description = f"The inputs to {procedure.title}"
        return Keys(keys, description, rules=_one_spelling_of_each(at_first))

    def _amount(self, quantity: Any, exponent: int) -> Value:
        return values.amount_field(quantity, exponent, self._mark)

    def _input(self, quantity: Input, exponent: int) -> Form:
        return or_link(self._amount(quantity, exponent), self._link)

    def _list(self, items: Sequence[Input]) -> Form:
        return or_link(values.list_field(items, self._mark), self._link)

    def _printed(self, step: Step, exponent: int) -> Value:
        limits = [limit.name for limit in self._procedure.limits]
        is_limit = step.unit.is_mass and step.id in limits
        return values.printed_field(values.description_of(step), exponent, is_limit, self._mark)

    def _decided(self, step: Quantity, exponent: int) -> Value:
        if step.unit.is_mass:
            figure = Input(step.id, "", step.meaning, TONNES, allowed=Range(0, MOST_TONNES))
        else:
            figure = Input(step.id, "", step.meaning, step.unit, allowed=ANY)
        return self._amount(figure, exponent)

    def _standing_limits(self, stage: int) -> list[Quantity]:
        """The limits that have been set by a stage, and are neither revised nor withdrawn."""
        so_far = [limit for limit in self._procedure.limits if limit.stage <= stage]
        superseded = {limit.revises for limit in so_far}
        for limit in so_far:
            for replaced_at, replacement in limit.replaced.items():
                if replaced_at <= stage and not replacement:
                    superseded.add(limit.name)
        names = [limit.name for limit in so_far if limit.name not in superseded]
        return [self._procedure.equations[name].quantity for name in names]

    def _decision(self, stage: int) -> Keys:
        """The keys of the working group's decision at one stage."""
        limits = self._standing_limits(stage)
        keys: dict[str, Form] = {
            "exceptional_circumstances": values.flag_field("Whether the working group found any"),
            "reason": values.text_field("The working group's reason"),
            "limits": Keys(
                _fields(limits, self._decided), "Limits that depart from the procedure's"
            ),
        }
        if review := self._procedure.review:
            keys["checklist"] = _checklist(review.yearly_issues)
        rules = {"required": ["exceptional_circumstances"]} if review else {}
        return Keys(keys, "The working group's own outcome", rules=rules)


def _checklist(questions: Sequence[str]) -> Keys:
    def answer(question: str) -> Keys:
        keys: dict[str, Form] = {
            "answer": values.choice_field("yes or no", ["yes", "no"], ["true", "false"]),
            "remark": values.text_field("The working group's remark"),
        }
        return Keys(keys, question, short="answer", rules={"required": ["answer"]})

    numbered = {str(number): answer(each) for number, each in enumerate(questions, 1)}
    return Keys(numbered, "The working group's answers, by the number of the question")


def _one_spelling_of_each(inputs: Iterable[Input]) -> dict[str, Any]:
    """The JSON Schema rule that each required input is given, in one unit only."""
    rules = []
    for quantity in inputs:
        if quantity.required:
            rules.append({"oneOf": [{"required": [key]} for key in spellings(quantity)]})
    return {"allOf": rules} if rules else {}


def _year_field(mark: Mark | None) -> Value:
    plain = values.year_field(
        "The year that the limits apply to, or a season such as 2024/25", mark
    )

    def read(value: Any) -> YearName:
        if "/" in str(value) and not season_start(value):
            raise ValueError(f"{quoted(value)} is not a season; expected one such as 2024/25")
        start = season_start(value)
        return YearName(plain.read(str(start) if start else value), bool(start))

    season = {"type": "string", "pattern": "^[0-9]{4}/([0-9]{2}|[0-9]{4})$"}
    return Value(read, {"anyOf": [plain.schema, season]}, plain.description)


def year_form(procedures: Mapping[str, Procedure | None], mark: Mark | None = None) -> Keys:
    """The keys of a year file whose sections have these procedures.

    A section whose procedure could not be read is left unchecked.
    """
    keys: dict[str, Form] = {
        "year": _year_field(mark),
        "status": values.choice_field("draft unless stated", STATUSES),
        "decimal": _decimal_field(),
        "document": document_form(),
        **dict.fromkeys(STEPS_KEYS, steps_form()),  # unless a section has the name
    }
    unchecked = Value(lambda value: None, {})
    for name, procedure in procedures.items():
        keys[name] = unchecked if procedure is None else _SectionForm(procedure, mark).keys()
    return Keys(keys)


def _built_in() -> dict[str, Procedure | None]:
    return {name: built_in(name) for name in built_in_names()}


def where_it_belongs(path: KeyPath, procedures: Mapping[str, Procedure | None]) -> str:
    """What to say of an unknown key, if there is more to say than its nearest neighbour."""
    key, parent = str(path[-1]), path[:-1]
    known = known_paths(year_form(_built_in() | dict(procedures)))
    # A home is a parent under which this key is known.
    homes = [each[:-1] for each in known if each[-1] == key and STOOD_UNDER not in each[:-1]]
    in_this_file = [h for h in homes if not h or h[0] == "document" or h[0] in procedures]
    nearby = [home for home in in_this_file if home[:1] == parent[:1]] or in_this_file
    if nearby or (homes and not parent):
        places = [
            f"under {dotted(home)}:" if home else "at the top level" for home in nearby or homes
        ]
        return f"is misplaced; it belongs {listed(places, 'or')}"
    if parent:
        return ""
    siblings = [*TOP_KEYS, STEPS_KEYS[0], *built_in_names()]
    own = f". A section with a name of your own needs {PROCEDURE}: and the path of its file"
    return unknown_key(key, siblings) + ("" if nearest(key, siblings) else own)


def year_file_schema() -> dict[str, Any]:
    """The JSON Schema of a year file. It knows the keys of the built-in procedures only."""
    schema = schema_document(year_form(_built_in()), "tacbook year file")
    own = {
        "type": "object",
        "required": [PROCEDURE],
        "properties": {PROCEDURE: {"type": "string", "description": "Its procedure file"}},
    }
    for name in (*built_in_names(), *STEPS_KEYS):
        schema["properties"][name] = {"if": own, "else": schema["properties"][name]}
    has_none = {
        "propertyNames": {"enum": [*TOP_KEYS, *STEPS_KEYS]},
        "properties": {key: {"not": own} for key in STEPS_KEYS},
    }
    has_section = {"not": has_none}
    return {**schema, "additionalProperties": own, "required": ["year"], **has_section}
