"""The year file's keys, as pydantic models made from the procedures' own declarations."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, create_model

from tacbook.equations import Input, Parameter, Quantity, Step
from tacbook.inputs import values
from tacbook.inputs.yaml_tree import KeyPath
from tacbook.procedures import PROCEDURES
from tacbook.procedures.definition import Procedure

STATUSES = ("draft", "final", "illustrative")
DECIMAL_MARKS = {"point": ".", "comma": ","}
# Each ending of a mass key, with the power of ten that makes it tonnes.
MASS_ENDINGS = {"_t": 0, "_kt": 3}


def spellings(quantity: Quantity) -> dict[str, int]:
    """The keys that can give a quantity, each with the exponent of its unit."""
    name = quantity.id.rpartition(".")[2]
    endings = MASS_ENDINGS if quantity.unit.is_mass else {"": 0}
    return {name + ending: exponent for ending, exponent in endings.items()}


def _fields(quantities: Iterable[Quantity], make: Callable[..., Any]) -> dict[str, Any]:
    return {
        key: make(quantity, exponent)
        for quantity in quantities
        for key, exponent in spellings(quantity).items()
    }


def _description(quantity: Quantity) -> str:
    return quantity.meaning.replace("{", "").replace("}", "")


def _given(quantity: Input | Parameter, exponent: int) -> Any:
    return values.amount_field(_description(quantity), quantity.unit, quantity.allowed, exponent)


def _printed(limits: list[Step], step: Step, exponent: int) -> Any:
    return values.printed_field(_description(step), exponent, is_limit=step in limits)


def _model(name: str, fields: dict[str, Any]) -> type[BaseModel]:
    config = ConfigDict(extra="forbid", defer_build=True)
    return create_model(name, __config__=config, **fields)


def _group(name: str, fields: dict[str, Any], description: str) -> Any:
    """Keys under a key. A heading with nothing under it is an empty group."""
    blank_is_empty = BeforeValidator(lambda value: {} if value is None else value)
    annotation = Annotated[_model(name, fields), blank_is_empty]  # type: ignore[valid-type]
    return annotation, Field(default_factory=lambda: None, description=description)


def _section(procedure: Procedure) -> Any:
    name, rule = procedure.name, procedure.whole_rule
    limits = [limit.step for limit in rule.limits]
    fields = {
        "source": values.text_field("Where the inputs come from"),
        **_fields(procedure.inputs, _given),
        "parameters": _group(
            f"{name}_parameters",
            _fields(procedure.parameters, _given),
            "Values that replace the specified ones",
        ),
        "published": _group(
            f"{name}_published",
            _fields(rule.steps, partial(_printed, limits)),
            "Figures printed elsewhere, by the name of the limit or the id of the step",
        ),
        "comment": values.texts_field("The analyst's own paragraphs"),
    }
    return _group(name, fields, f"The inputs to {procedure.short_title}")


@cache
def year_model(procedure_names: tuple[str, ...]) -> type[BaseModel]:
    """The model of a year file that has sections for these procedures."""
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
        "decimal": values.choice_field("The decimal mark in this file", list(DECIMAL_MARKS)),
        "document": _group("document", document, "What the first page shows"),
        **{name: _section(PROCEDURES[name]) for name in procedure_names},
    }
    return _model("year_file", fields)


def known_paths(model: type[BaseModel] | None = None) -> Iterator[KeyPath]:
    """Every key that any year file can have."""
    for key, field in (model or year_model(tuple(PROCEDURES))).model_fields.items():
        yield (key,)
        inner = field.annotation
        if isinstance(inner, type) and issubclass(inner, BaseModel):
            yield from ((key, *path) for path in known_paths(inner))
