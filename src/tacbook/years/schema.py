"""The year file's keys, as pydantic models made from the procedures' own declarations."""

from collections.abc import Callable, Container, Iterable, Iterator
from functools import cache, lru_cache, partial
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, create_model

from tacbook.equations import TONNES, Input, Quantity, Range, Step
from tacbook.inputs import values
from tacbook.inputs.tables.source import DATE_ORDERS, DECIMAL_MARKS
from tacbook.inputs.yaml_tree import KeyPath
from tacbook.rules import PROCEDURES
from tacbook.rules.definition import MASS, Procedure
from tacbook.rules.section import JUNE
from tacbook.rules.series import Series

STATUSES = ("draft", "final", "illustrative")
# Each ending of a mass key, with the power of ten that makes it tonnes.
MASS_ENDINGS = {"_t": 0, "_kt": 3}


def spellings(quantity: Quantity) -> dict[str, int]:
    """The keys that can give a quantity, each with the exponent of its unit."""
    name = quantity.id.rpartition(".")[2]
    endings = MASS_ENDINGS if quantity.unit.is_mass else {"": 0}
    return {name + ending: exponent for ending, exponent in endings.items()}


def column_spellings(series: Series) -> dict[str, int]:
    """The headers that can give a series, each with the exponent that converts it to its unit."""
    own = series.unit.tonnes_exponent
    if own is None:
        return {series.column: 0}
    return {series.column + ending: exponent - own for ending, exponent in MASS_ENDINGS.items()}


def group_of(quantity: Quantity) -> tuple[str, ...]:
    """The keys between a procedure's section and an input: none, or june."""
    return tuple(quantity.id.split(".")[:-1])


def _fields(
    wanted: Container[str] | None, quantities: Iterable[Quantity], make: Callable[..., Any]
) -> dict[str, Any]:
    return {
        key: make(quantity, exponent)
        for quantity in quantities
        for key, exponent in spellings(quantity).items()
        if wanted is None or key in wanted
    }


def _printed(limits: list[Step], step: Step, exponent: int) -> Any:
    return values.printed_field(values.description_of(step), exponent, is_limit=step in limits)


def _decided(step: Step, exponent: int) -> Any:
    allowed = Range(0, MASS.high * 1000)
    return values.amount_field(Input(step.id, "", step.meaning, TONNES, allowed=allowed), exponent)


def _model(name: str, fields: dict[str, Any]) -> type[BaseModel]:
    config = ConfigDict(extra="forbid", defer_build=True)
    return create_model(name, __config__=config, **fields)


def _group(name: str, fields: dict[str, Any], description: str) -> Any:
    """Keys under a key. A heading with nothing under it is an empty group."""
    blank_is_empty = BeforeValidator(lambda value: {} if value is None else value)
    annotation = Annotated[_model(name, fields), blank_is_empty]  # type: ignore[valid-type]
    return annotation, Field(default_factory=lambda: None, description=description)


def _decimal_field() -> Any:
    return values.choice_field("The decimal mark", ["point", "comma"], DECIMAL_MARKS)


def _path_alone(value: Any) -> Any:
    return value if isinstance(value, dict) else {"file": values.typed(value, "a table's path")}


@cache
def _table_model(raw_roles: tuple[str, ...]) -> type[BaseModel]:
    orders = ["day-first", "month-first", "year-first"]
    fields = {
        "file": values.text_field("The table's path, relative to the year file"),
        "sheet": values.text_field("The sheet, in a workbook with several"),
        "decimal": _decimal_field(),
        "dates": values.choice_field("The order of day, month and year", orders, DATE_ORDERS),
        **{role: _table(f"The raw {role}, in place of file") for role in raw_roles},
    }
    return _model("_or_".join(["table", *raw_roles]), fields)


def _table(description: str, raw_roles: tuple[str, ...] = ()) -> Any:
    model = _table_model(raw_roles)
    either = BeforeValidator(_path_alone, json_schema_input_type=str | model)
    return Annotated[model, either], Field(default_factory=lambda: None, description=description)


def _groups(wanted: Container[str] | None, **makers: Callable[[], Any]) -> dict[str, Any]:
    return {key: make() for key, make in makers.items() if wanted is None or key in wanted}


def _decision(wanted: Container[str] | None, name: str, limits: list[Step]) -> Any:
    fields = {
        "exceptional_circumstances": values.flag_field("Whether the working group found any"),
        "reason": values.text_field("The working group's reason"),
        "limits": _group(
            f"{name}_limits",
            _fields(wanted, limits, _decided),
            "Limits that depart from the procedure's",
        ),
    }
    return _group(name, fields, "The working group's own outcome")


def _section(procedure: Procedure, wanted: Container[str] | None) -> Any:
    name, rule = procedure.name, procedure.whole_rule
    limits = [limit.step for limit in rule.limits]
    in_june = [each for each in procedure.inputs if group_of(each) == (JUNE,)]
    fields = {
        "source": values.text_field("Where the inputs come from"),
        **_fields(
            wanted, (each for each in procedure.inputs if each not in in_june), values.amount_field
        ),
        **{key: values.list_field(items) for key, items in procedure.lists.items()},
        **{table.name: _table(table.meaning) for table in procedure.tables},
        **_groups(
            wanted,
            parameters=lambda: _group(
                f"{name}_parameters",
                _fields(wanted, procedure.parameters, values.amount_field),
                "Values that replace the specified ones",
            ),
            readings=lambda: _group(
                f"{name}_readings",
                {
                    r.name: values.choice_field(r.question, list(r.options))
                    for r in procedure.open_readings
                },
                "Choices among the open readings",
            ),
            published=lambda: _group(
                f"{name}_published",
                _fields(wanted, rule.steps, partial(_printed, limits)),
                "Figures printed elsewhere, by the name of the limit or the id of the step",
            ),
            decision=lambda: _decision(
                wanted,
                f"{name}_decision",
                [limit.step for limit in rule.limits if limit.revises is None],
            ),
        ),
        "comment": values.texts_field("The analyst's own paragraphs"),
    }
    if raw := procedure.raw:
        fields[raw.key] = _table(raw.gives.meaning, raw.roles)
    if procedure.parts:
        fields["only"] = values.choice_field("The one limit to compute", procedure.parts)
    if in_june:
        june = _fields(wanted, in_june, values.amount_field)
        # In June the TACs to decide on are the final ones.
        superseded = {limit.revises for limit in rule.limits}
        superseded |= {
            each.step for each in rule.limits if each.previous is not None and each.revises is None
        }
        final = [step for step in limits if step not in superseded]
        june |= _groups(wanted, decision=lambda: _decision(wanted, f"{name}_june_decision", final))
        fields[JUNE] = _group(f"{name}_june", june, "The inputs to the mid-year revision")
    return _group(name, fields, f"The inputs to {procedure.short_title}")


@lru_cache(maxsize=64)
def year_model(
    procedure_names: tuple[str, ...], wanted: frozenset[str] | None = None
) -> type[BaseModel]:
    """The model of a year file that has sections for these procedures.

    Making a field takes time, so with ``wanted`` quantities and groups get one only by those keys.
    """
    document = {
        "title": values.text_field("The report's title"),
        "number": values.text_field("The document number"),
        "authors": values.texts_field("The authors"),
        "date": values.text_field("The date, shown as typed"),
        "recomputed": values.flag_field(
            "Whether this recomputes a past year; by default, whether any figure is published"
        ),
    }
    fields = {
        "year": values.year_field("The year that the limits apply to"),
        "status": values.choice_field("draft unless stated", STATUSES),
        "decimal": _decimal_field(),
        "document": _group("document", document, "What the first page shows"),
        **{name: _section(PROCEDURES[name], wanted) for name in procedure_names},
    }
    return _model("year_file", fields)


def known_paths(model: type[BaseModel] | None = None) -> Iterator[KeyPath]:
    """Every key that any year file can have."""
    for key, field in (model or year_model(tuple(PROCEDURES))).model_fields.items():
        yield (key,)
        inner = field.annotation
        if isinstance(inner, type) and issubclass(inner, BaseModel):
            yield from ((key, *path) for path in known_paths(inner))
