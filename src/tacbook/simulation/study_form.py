"""The keys of a study file, and what may be typed under each."""

from functools import cache
from typing import Any

from tacbook.equations import Range
from tacbook.equations.quantities import ANY, POSITIVE
from tacbook.inputs import values
from tacbook.inputs.forms import Either, Form, Items, Keys, Value, schema_document
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import choice_field, number_field, text_field, whole_field
from tacbook.rules import june
from tacbook.rules.file_form import checked_name
from tacbook.simulation import stage_months
from tacbook.years import own_files
from tacbook.years.file_form import STATUSES, table_form

MOST_YEARS, MOST_SIMULATIONS, MOST_AGES, MOST_STEPS = 200, 1_000_000, 100, 1000
# A month past any other, for what happens once the year has closed.
CLOSE = 13.0
FROM_HISTORY = "from_history"
REFUSE, CLOSED, REPEAT = "refuse", "close", "repeat"
SHARE, _MONTHS = Range(0, 1), Range(0, 12)
_CORRELATION = Range(-1, 1, low_excluded=True, high_excluded=True)

# What a table of draws may override too, by its key under the stock.
BY_AGE = {
    "natural_mortality": Range(0, 10),
    "weight_g": Range(0, 1e9),
    "maturity": SHARE,
    "numbers_bn": Range(0, 1e9),
}
OF_RECRUITMENT = {
    "unfished_bn": Range(0, 1e9, low_excluded=True),
    "steepness": Range(0.2, 1),
    "hinge": Range(0, 1, low_excluded=True),
    "sigma": Range(0, 5),
    "autocorrelation": _CORRELATION,
}


def _by_age(description: str, allowed: Range) -> Form:
    number = number_field("", allowed)
    return Either(number, Items(number), f"{description}: one number, or a list from age 0")


def _placed(description: str, expected: str) -> Value:
    def read(value: Any) -> str:
        return values.printable(values.typed(value, expected))

    return Value(read, {"type": ["string", "number"]}, description, placed=True)


def _number_or(word: str, meaning: Any, number: Value) -> Value:
    def read(value: Any) -> Any:
        try:
            return meaning if canonical(str(value)) == word else number.read(value)
        except ValueError as error:
            raise ValueError(f"{error}, or {word}") from error

    return Value(read, {"anyOf": [number.schema, {"const": word}]}, number.description)


def _named(description: str, entry: Form) -> Keys:
    return Keys({}, description, others=entry, name=lambda typed: checked_name(typed, ()))


def _masses(name: str, description: str) -> dict[str, Form]:
    return {f"{name}_{unit}": number_field(description, POSITIVE) for unit in ("t", "kt")}


def _stock() -> Keys:
    meanings = {
        "natural_mortality": "Natural mortality, per year",
        "weight_g": "Weight",
        "maturity": "The share that spawns",
        "numbers_bn": "Billions of fish when the first year opens; unfished if left out",
        "unfished_bn": "Billions of recruits to an unfished stock",
        "steepness": "For beverton_holt",
        "hinge": "For hockey_stick: the share of unfished biomass below which recruitment falls",
        "sigma": "The standard deviation of log recruitment; 0 unless stated",
        "autocorrelation": "From one year's recruitment to the next; 0 unless stated",
    }
    recruitment: dict[str, Form] = {
        "curve": choice_field("beverton_holt unless stated", ["beverton_holt", "hockey_stick"]),
        **{key: number_field(meanings[key], allowed) for key, allowed in OF_RECRUITMENT.items()},
    }
    return Keys(
        {
            **{key: _by_age(meanings[key], allowed) for key, allowed in BY_AGE.items()},
            "recruitment": Keys(recruitment, "How spawning biomass gives age 0"),
            **_masses("risk_threshold", "The spawning biomass below which it is at risk"),
        }
    )


def _selection() -> dict[str, Form]:
    return {
        "selectivity": _by_age("The share of each age; 1 unless stated", SHARE),
        "weight_g": _by_age("In place of the stock's weights", BY_AGE["weight_g"]),
    }


def _error() -> Value:
    return number_field("The coefficient of variation of its error; 0 unless stated", Range(0, 10))


def _fleet() -> Keys:
    formula = "a formula of the limits"
    season: dict[str, Form] = {
        "month": number_field("Months since the year opened", _MONTHS),
        "catch": _placed("The year's catch up to then, in the procedure's unit", formula),
        "bycatch_limit": _placed("The year's bycatch at which it stops", formula),
        **_selection(),
    }
    stock = _placed("Its name", "a stock's name")
    by_year = Keys(
        {},
        "By year, the known catches before the first limit",
        others=number_field("", Range()),
        name=lambda typed: str(values.year_field("").read(typed)),
    )
    return Keys(
        {
            "stock": stock,
            "stocks": _named("In place of stock: several, at one harvest rate", Keys(_selection())),
            **season,
            "seasons": Items(Keys(season), "Several instants, each with its own of these keys"),
            "cv": _error(),
            "encounter_rate": number_field(
                "It takes this share, if that is less than catch", SHARE
            ),
            "bycatch": Keys({"stock": stock, **_selection(), "cv": _error()}, "Taken with it"),
            **dict.fromkeys(("catch_before_t", "catch_before_kt"), by_year),
        }
    )


def _observation() -> Keys:
    measured: dict[str, Form] = {
        "stock": _placed("The stock in the sea, or its part of a fleet's catch", "a stock's name"),
        "fleet": Items(_placed("", "a fleet's name"), "Their catch so far this year"),
        **_selection(),
    }
    bias = number_field("What it is multiplied by; 1 unless stated", POSITIVE)
    return Keys(
        {
            **measured,
            "over": Keys(measured, "What to divide it by, for a ratio"),
            "month": _number_or("close", CLOSE, number_field("When it is made", _MONTHS)),
            "bias": _number_or(FROM_HISTORY, FROM_HISTORY, bias),
            "cv": _error(),
            "autocorrelation": number_field("From one year's error to the next", _CORRELATION),
            "missed": number_field("The chance that it is not made in a year", SHARE),
            "cruise": text_field("Observations of one cruise are missed together"),
            "value": _placed("A constant, in place of all of these", "a number or a code"),
        }
    )


def _by_key(description: str, entry: Form) -> Keys:
    return Keys({}, description, others=entry, name=values.printable)


def _tuning() -> Keys:
    span: dict[str, Form] = {"from": number_field("", ANY), "to": number_field("", ANY)}
    steps = whole_field("How many values, with both ends", 2, MOST_STEPS)
    return Keys(
        {
            "grid": _by_key("Parameters to search", Keys({**span, "steps": steps})),
            "solve": _by_key("One parameter, to solve for the risk", Keys(span)),
            "risk": _by_key("By stock, the most that is allowed", number_field("", SHARE)),
            "maximise": _placed("The fleet whose mean catch counts; by default, all", "a fleet"),
            "keeping": _by_key(
                "By fleet, the share of its own best catch to keep", number_field("", SHARE)
            ),
        },
        "A search for parameters",
    )


@cache
def study_form() -> Keys:
    candidate: dict[str, Form] = {
        "procedure": _placed("A built-in name, or a path from this file", "a name or a path"),
        "parameters": _by_key("As in a year file", _placed("", "a number")),
        "readings": _by_key("As in a year file", _placed("", "an option")),
    }
    return Keys(
        {
            "title": text_field("The report's title"),
            "start": _placed("A year file: the procedure and its data so far", "a year file"),
            "section": _placed("Which of its sections, if it has several", "a section's name"),
            "status": choice_field("draft unless stated", STATUSES),
            "years": whole_field("Years of limits, from the start file's", 1, MOST_YEARS),
            "simulations": whole_field("How many", 1, MOST_SIMULATIONS),
            "seed": whole_field("The same seed gives the same numbers", 0, 2**53),
            stage_months.KEY: Keys(
                {}, "When each revision is made", others=number_field("", _MONTHS)
            ),
            june.MONTH_KEY: number_field(
                f"Short for {stage_months.KEY}, with one revision", _MONTHS
            ),
            "no_answer": choice_field("If the procedure gives none", [REFUSE, CLOSED, REPEAT]),
            "stocks": _named("The populations", _stock()),
            "fleets": _named("What takes the catches", _fleet()),
            "observations": _by_key("By the procedure's input or series", _observation()),
            "draws": table_form("Posterior draws, a row for each"),
            "candidates": _named("Others to run on the same random draws", Keys(candidate)),
            "tune": _tuning(),
            "notebook": own_files.notebook_field("Your own notebook for its report"),
            "files": own_files.files_field(),
            "cell_seconds": own_files.seconds_field(),
            "confirmed": Items(text_field(""), "The keys of unlikely values that are right"),
        }
    )


def study_file_schema() -> dict[str, Any]:
    """The JSON Schema of a study file. Names and formulas are checked only by tacbook."""
    schema = schema_document(study_form(), "tacbook study file")
    return {**schema, "required": ["start", "years", "simulations", "seed"]}
