"""The keys of a study that describe tacbook's own operating model."""

from typing import Any

from tacbook.equations import Range
from tacbook.equations.quantities import POSITIVE
from tacbook.inputs import values
from tacbook.inputs.forms import Either, Form, Items, Keys, Value
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import choice_field, number_field, text_field, whole_field
from tacbook.rules.definition.file_form import checked_name
from tacbook.simulation.operating_model.recruitment import BEVERTON_HOLT, CURVES
from tacbook.simulation.value_names import mass_keys
from tacbook.simulation.year_spans import span_of
from tacbook.years.file_form import unlinked_table_form

MOST_AGES, OLDEST_RECRUITS = 100, 50
# A month past any other, for what happens once the year has closed.
CLOSE = 13.0
FROM_HISTORY = "from_history"
SHARE, MONTHS = Range(0, 1), Range(0, 12)
CV = Range(0, 10)
_CORRELATION = Range(-1, 1, low_excluded=True, high_excluded=True)

# What a table of draws may override too, by its key under the stock.
BY_AGE = {
    "natural_mortality": Range(0, 10),
    "weight_g": Range(0, 1e9),
    "maturity": SHARE,
    "numbers_bn": Range(0, 1e9),
    "numbers_cv": CV,
}
OF_RECRUITMENT = {
    "unfished_bn": Range(0, 1e9, low_excluded=True),
    "steepness": Range(0.2, 20),
    "hinge": Range(0, 1, low_excluded=True),
    "sigma": Range(0, 5),
    "autocorrelation": _CORRELATION,
    "last_residual": Range(-10, 10),
}


def _by_age(description: str, allowed: Range) -> Form:
    number = number_field("", allowed)
    return Either(number, Items(number), f"{description}: one number, or a list from the first age")


def placed(description: str, expected: str) -> Value:
    """A field of text that keeps its place in the file, since it is checked later."""

    def read(value: Any) -> str:
        return values.printable(values.typed(value, expected))

    return Value(read, {"type": ["string", "number"]}, description, placed=True)


def number_or(word: str, meaning: Any, number: Value) -> Value:
    """A field that takes a number, or else a ``word`` that stands for ``meaning``."""

    def read(value: Any) -> Any:
        try:
            return meaning if canonical(str(value)) == word else number.read(value)
        except ValueError as error:
            raise ValueError(f"{error}, or {word}") from error

    return Value(read, {"anyOf": [number.schema, {"const": word}]}, number.description)


def named(description: str, entry: Form) -> Keys:
    """Entries of one form, under names that the user chooses and a formula could use."""
    return Keys({}, description, others=entry, name=lambda typed: checked_name(typed, ()))


def _masses(name: str, description: str) -> dict[str, Form]:
    return {key: number_field(description, POSITIVE) for key in mass_keys(name)}


def _stock() -> Keys:
    meanings = {
        "natural_mortality": "Natural mortality, per year",
        "weight_g": "Weight",
        "maturity": "The share that spawns",
        "numbers_bn": "Billions of fish when the first year opens; unfished if left out",
        "unfished_bn": "Billions of recruits to an unfished stock",
        "numbers_cv": "The coefficient of variation of those numbers; 0 unless stated",
        "last_residual": "The error in log recruitment in the year before the model opens",
        "steepness": "For beverton_holt, where it is at most 1, and for ricker",
        "hinge": "For hockey_stick: the share of unfished biomass below which recruitment falls",
        "sigma": "The standard deviation of log recruitment; 0 unless stated",
        "autocorrelation": "From one year's recruitment to the next; 0 unless stated",
    }
    recruitment: dict[str, Form] = {
        "curve": choice_field(f"{BEVERTON_HOLT} unless stated", list(CURVES)),
        "multiplier": _multiplier("By years, what scales the recruits at their close", 1000),
        **{key: number_field(meanings[key], allowed) for key, allowed in OF_RECRUITMENT.items()},
    }
    return Keys(
        {
            **{key: _by_age(meanings[key], allowed) for key, allowed in BY_AGE.items()},
            "recruitment": Keys(recruitment, "How spawning biomass gives the first age"),
            "first_age": whole_field("Where its lists begin; 0 unless stated", 0, OLDEST_RECRUITS),
            "mortality_multiplier": _multiplier("By years, what scales natural mortality", 1000),
            **_masses("risk_threshold", "The spawning biomass below which it is at risk"),
        }
    )


def _selection() -> dict[str, Form]:
    return {
        "selectivity": _by_age("The share of each age; 1 unless stated", SHARE),
        "weight_g": _by_age("In place of the stock's weights", BY_AGE["weight_g"]),
    }


def _error() -> Value:
    return number_field("The coefficient of variation of its error; 0 unless stated", CV)


def _fleet() -> Keys:
    formula = "a formula of the limits"
    season: dict[str, Form] = {
        "month": number_field("Months since the year opened", MONTHS),
        "catch": placed("The year's catch up to then, in the procedure's unit", formula),
        "bycatch_limit": placed("The year's bycatch at which it stops", formula),
        **_selection(),
    }
    stock = placed("Its name", "a stock's name")
    known = by_year("By year, the known catches before the first limit")
    return Keys(
        {
            "stock": stock,
            "stocks": named("In place of stock: several, at one harvest rate", Keys(_selection())),
            **season,
            "seasons": Items(Keys(season), "Several instants, each with its own of these keys"),
            "cv": _error(),
            "encounter_rate": number_field(
                "It takes this share, if that is less than catch", SHARE
            ),
            "bycatch": Keys({"stock": stock, **_selection(), "cv": _error()}, "Taken with it"),
            **dict.fromkeys(mass_keys("catch_before"), known),
        }
    )


def _observation() -> Keys:
    measured: dict[str, Form] = {
        "stock": placed("The stock in the sea, or its part of a fleet's catch", "a stock's name"),
        "fleet": Items(placed("", "a fleet's name"), "Their catch so far this year"),
        **_selection(),
    }
    bias = number_field("What it is multiplied by; 1 unless stated", POSITIVE)
    return Keys(
        {
            **measured,
            "over": Keys(measured, "What to divide it by, for a ratio"),
            "month": number_or("close", CLOSE, number_field("When it is made", MONTHS)),
            "bias": number_or(FROM_HISTORY, FROM_HISTORY, bias),
            "cv": _error(),
            "autocorrelation": number_field("From one year's error to the next", _CORRELATION),
            "creep": number_field(
                "The yearly growth of its bias", Range(-1, 10, low_excluded=True)
            ),
            "power": number_field("It follows abundance to this power", Range(0, 10)),
            "missed": number_field("The chance that it is not made in a year", SHARE),
            "cruise": text_field("Observations of one cruise are missed together"),
            "value": placed("A constant, in place of all of these", "a number or a code"),
        }
    )


def by_key(description: str, entry: Form) -> Keys:
    """Entries of one form, under keys that are checked later."""
    return Keys({}, description, others=entry, name=values.printable)


def by_year(description: str) -> Keys:
    """A number for each of some years."""
    return Keys(
        {},
        description,
        others=number_field("", Range()),
        name=lambda typed: str(values.year_field("").read(typed)),
    )


def _multiplier(description: str, most: float) -> Keys:
    factor = number_field("", Range(0, most))
    return Keys({}, description, others=factor, name=lambda typed: str(span_of(typed)))


def model_keys() -> dict[str, Form]:
    return {
        "stocks": named("The populations", _stock()),
        "fleets": named("What takes the catches", _fleet()),
        "observations": by_key("By the procedure's input or series", _observation()),
        "draws": unlinked_table_form("Posterior draws, a row for each"),
    }
