"""The keys of a study file, and what may be typed under each."""

import re
from functools import cache
from typing import Any

from tacbook.equations import Range
from tacbook.equations.quantities import ANY
from tacbook.errors import quoted
from tacbook.inputs import values
from tacbook.inputs.forms import Form, Items, Keys, Required, Value, schema_document
from tacbook.inputs.values import choice_field, flag_field, number_field, text_field, whole_field
from tacbook.rules.definition import june
from tacbook.simulation import year_spans
from tacbook.simulation.management import stage_months
from tacbook.simulation.management.no_answer import CLOSED, REFUSE, REPEAT
from tacbook.simulation.operating_model.model_form import (
    MONTHS,
    SHARE,
    by_key,
    by_year,
    model_keys,
    named,
    number_or,
    placed,
)
from tacbook.years import own_files
from tacbook.years.document import document_form
from tacbook.years.file_form import STATUSES

MOST_YEARS, MOST_SIMULATIONS, MOST_STEPS = 200, 1_000_000, 1000
_BOUND = re.compile(r"(?:(at +least|>=|≥)|at +most|<=|≤) *(.+)", re.IGNORECASE)


def _bound(value: Any) -> tuple[bool, float]:
    """Read a typed target, such as "at least 1": whether it is a floor, and its number."""
    expected = "'at least' or 'at most', and then a number"
    match = _BOUND.fullmatch(values.printable(values.typed(value, expected)))
    if match is None:
        raise ValueError(f"expected {expected}, not {quoted(value)}")
    return bool(match[1]), values.read_number(match[2])


def _targets() -> dict[str, Form]:
    bound = Value(_bound, {"type": "string"}, "Such as: at least 1")
    return {
        "risk": by_key("By stock, the most that is allowed", number_field("", SHARE)),
        "require": by_key("By statistic, the least or the most that is allowed", bound),
    }


def _statistic() -> Keys:
    def years(value: Any) -> str:
        typed = values.typed(value, year_spans.EXPECTED)
        year_spans.span_of(typed)  # which refuses anything else
        return typed

    percentile = number_field(
        "mean unless stated; or median, or a percentile",
        Range(0, 100, low_excluded=True, high_excluded=True),
    )
    return Keys(
        {
            "means": text_field("What it is, for the report"),
            "of": placed("Of the trajectories' columns and the reference points", "a formula"),
            "years": Value(years, {"type": ["string", "integer"]}, "All of them unless stated"),
            "over_years": choice_field("mean unless stated", ["mean", "lowest", "highest", "last"]),
            "over_simulations": number_or("median", 50.0, number_or("mean", "mean", percentile)),
        }
    )


def _operating_model() -> Keys:
    weight = number_field("In the Reference Set; 1 unless stated", Range(0, 1e9, low_excluded=True))
    return Keys(
        {
            "means": text_field("What it supposes, for the report"),
            "weight": weight,
            "robustness": flag_field("Whether it is a test, outside the Reference Set"),
            "across": choice_field("Apply the test to every model of the set", ["reference_set"]),
            **model_keys(),
        }
    )


def _document() -> Keys:
    form = document_form()
    return Keys(
        {key: field for key, field in form.known.items() if key != "recomputed"}, form.description
    )


def _tuning() -> Keys:
    span: dict[str, Form] = {"from": number_field("", ANY), "to": number_field("", ANY)}
    steps = whole_field("How many values, with both ends", 2, MOST_STEPS)
    return Keys(
        {
            "grid": by_key("Parameters to search", Keys({**span, "steps": steps})),
            "solve": by_key("One parameter, to solve for the targets", Keys(span)),
            **_targets(),
            "maximise": placed("The fleet whose mean catch counts; by default, all", "a fleet"),
            "keeping": by_key(
                "By fleet, the share of its own best catch to keep", number_field("", SHARE)
            ),
        },
        "A search for parameters",
    )


@cache
def study_form() -> Keys:
    candidate: dict[str, Form] = {
        "procedure": placed("A built-in name, or a path from this file", "a name or a path"),
        "parameters": by_key("As in a year file", placed("", "a number")),
        "readings": by_key("As in a year file", placed("", "an option")),
    }
    return Keys(
        {
            "title": text_field("The report's title"),
            "start": placed("A year file: the procedure and its data so far", "a year file"),
            "section": placed("Which of its sections, if it has several", "a section's name"),
            "status": choice_field("draft unless stated", STATUSES),
            "years": whole_field("Years of limits, from the start file's", 1, MOST_YEARS),
            "simulations": whole_field("How many", 1, MOST_SIMULATIONS),
            "seed": whole_field("The same seed gives the same numbers", 0, 2**53),
            stage_months.KEY: Keys(
                {}, "When each revision is made", others=number_field("", MONTHS)
            ),
            june.MONTH_KEY: number_field(
                f"Short for {stage_months.KEY}, with one revision", MONTHS
            ),
            "no_answer": choice_field("If the procedure gives none", [REFUSE, CLOSED, REPEAT]),
            **model_keys(),
            "operating_models": named("Each changes the study's own", _operating_model()),
            "statistics": named("The study's own", _statistic()),
            **_targets(),
            "history": by_key("By column of the trajectories", by_year("Real values, for figures")),
            "candidates": named("Others to run on the same random draws", Keys(candidate)),
            "tune": _tuning(),
            "document": _document(),
            "notebook": own_files.notebook_field("Your own notebook for its report"),
            "files": own_files.files_field(),
            "cell_seconds": own_files.seconds_field(),
            "confirmed": Items(text_field(""), "The keys of unlikely values that are right"),
        },
        required={
            "start": Required("the path of a year file"),
            "years": Required("how many years of limits to simulate"),
            "simulations": Required("how many to run"),
            "seed": Required("a whole number, from which the random draws follow"),
        },
    )


def study_file_schema() -> dict[str, Any]:
    """The JSON Schema of a study file. Names and formulas are checked only by tacbook."""
    schema = schema_document(study_form(), "tacbook study file")
    return {**schema, "required": list(study_form().required)}
