"""The keys of a procedure file, and what may be typed under each."""

import re
from collections.abc import Callable, Collection
from functools import cache
from typing import Any

from tacbook.base.words import listed
from tacbook.equations import Range
from tacbook.equations.quantities import ANY
from tacbook.indices.methods import METHODS
from tacbook.inputs import values
from tacbook.inputs.forms import Either, Form, Items, Keys, Required, Schema, Value, schema_document
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import (
    YEARS,
    choice_field,
    flag_field,
    read_number,
    texts_field,
    whole_field,
    year_field,
)
from tacbook.rules.definition import june
from tacbook.rules.definition.file_values import (
    LONGEST_LABEL,
    NONE,
    TEXT_SCHEMA,
    first_year_form,
    formula_form,
    placed_form,
    published_number_form,
    read_interval,
    read_label,
    read_none,
    read_paper_year,
    read_period,
    read_plain_words,
    read_range,
    read_share,
    read_unit,
    read_words,
    reference_form,
    sentence_form,
    stage_form,
    symbol_form,
    text_form,
)

RESERVED = (
    *("Y", "min", "max", "exp", "ln", "sqrt", "abs", "and", "or", "not"),
    *("mean", "sum", "lowest", "highest", "slope"),
)
LONGEST_WINDOW = 200
LONGEST_NAME = 60
LONGEST_CYCLE = 20
_LAST_PROJECTED_YEAR = YEARS.high + 200  # that of the longest study from the latest year


def checked_name(typed: str, reserved: Collection[str] = RESERVED) -> str:
    """The typed name, if a formula could use it. Raises ValueError otherwise."""
    if typed in reserved:
        raise ValueError(f"{typed} is a word of the notation; choose another name")
    if not (typed.isidentifier() and re.fullmatch(r"\w+", typed)):
        raise ValueError("is not a name; expected a letter, then letters, digits and underscores")
    if len(typed) > LONGEST_NAME:
        raise ValueError(f"is longer than the limit of {LONGEST_NAME} characters")
    return typed


def _family_name(typed: str) -> str:
    """The name of an entry. It may place its members, as {species}_index does."""
    checked_name(re.sub(r"\{\w+\}", "member", typed))
    return typed


def _member_name(typed: str) -> str:
    if not re.fullmatch(r"[^\W_]\w*", typed):
        raise ValueError("is not a member's name; expected letters, digits and underscores")
    return typed


def _stage_name(typed: str) -> str:
    if checked_name(typed) != canonical(typed):
        raise ValueError("expected a name in small letters")
    return typed


def _by() -> Items:
    return Items(reference_form("A dimension"), "It is stated once, for each member of these")


def _by_member(value: Value, levels: int = 4) -> Form:
    """The form of one number, or of a number for each member of up to so many dimensions."""
    inner = _by_member(value, levels - 1) if levels > 1 else value
    return Either(value, _named("", inner, _member_name), value.description, blank_is_lone=True)


def _named(
    description: str, entry: Form, name: Callable[[str], str] = _family_name, **more: Any
) -> Keys:
    """The form of a mapping whose keys the user chooses, and which ``name`` checks."""
    return Keys({}, description, others=entry, name=name, **more)


def _removable(description: str, entry: Keys, name: Callable[[str], str] = read_label) -> Keys:
    """As ``_named``, where a file that extends another may type none to drop an entry."""
    return _named(description, Either(Value(read_none, {"const": NONE}), entry), name)


_MEANS = {"means": Required("what it is, in words")}
_FORMULA_OR_CASES = {"formula": Required("a formula, or cases", unless="cases")}


def _formulas_under(*keys: str) -> dict[str, Required]:
    return dict.fromkeys(keys, Required("a formula"))


def _quantity(has_years: bool = False) -> dict[str, Form]:
    """The keys that describe any quantity."""
    year = "; # stands for the year" if has_years else ""
    return {
        "means": text_form(
            "What it is, in words; {Y-1} stands for the year before the limits", 500
        ),
        "symbol": symbol_form(f"TeX; by default, its name{year}", has_years),
        "unit": Value(read_unit, TEXT_SCHEMA, "t, kt or any other text; none for a pure number"),
        "by": _by(),
    }


def _definition() -> dict[str, Form]:
    """The keys that give an equation or a shape its value."""
    bounded: dict[str, Form] = {
        "formula": formula_form("Its value"),
        "label": text_form("What to report when this applies", LONGEST_LABEL),
        "at_least": _named("Lower bounds, by label", formula_form("A bound"), read_label),
        "at_most": _named(
            "Upper bounds, by label; they come last", formula_form("A bound"), read_label
        ),
    }
    case = {
        "when": formula_form("The condition; the last case may have none"),
        "in_words": Value(
            read_plain_words, TEXT_SCHEMA, "Words to typeset in place of the condition"
        ),
        **bounded,
    }
    case_form = Keys(case, rules={"required": ["formula"]}, required=_FORMULA_OR_CASES)
    return {**bounded, "cases": Items(case_form, "The first that holds applies")}


def _data() -> dict[str, Form]:
    """The keys for what goes into a calculation: inputs, tables and parameters."""
    allowed = Value(
        read_range, TEXT_SCHEMA, "The values that it may take, such as 0 to 1, or above 0"
    )
    likely: dict[str, Form] = {
        "note": text_form("A condition that the document attaches to it, in a sentence"),
        "plausible": Value(
            read_range, TEXT_SCHEMA, "A value outside this, but for zero, gets a warning"
        ),
        "may_be_zero": flag_field("Whether zero is a true value, which gets no warning"),
    }
    left_open = Keys(
        {
            "from": formula_form("The least that it could be"),
            "to": formula_form("The most that it could be"),
            "says": text_form("The range in words, after “The limits are the same for”"),
        },
        "It may be left out where no value in this range changes a limit",
        required=_formulas_under("from", "to"),
        set_aside=("value", "latest"),
    )
    an_input = {
        **_quantity(has_years=True),
        "allowed": allowed,
        "credible": Value(
            read_range, TEXT_SCHEMA, "A value outside this, but for zero, is refused as a slip"
        ),
        **likely,
        "required": flag_field("Whether to ask for it even in a year that does not use it"),
        "stage": stage_form("The revision under whose name it is typed"),
        "latest": whole_field("It is a list of this many years' values, the latest first", 2, 20),
        "open": left_open,
        "carried_from": reference_form("It is last year's value of this limit"),
        "initial_from": reference_form("The limit that is only a first part of it"),
        "stock": text_form("The stock whose TAC it is, by which the years are linked", 100),
    }
    column = {
        **_quantity(has_years=True),
        "allowed": allowed,
        **likely,
        "lag": whole_field("It may be read up to Y less this; 1 unless stated", -20, 20),
        "codes": _named(
            "The names that a cell may hold", whole_field("A code", 0, 1000), read_plain_words
        ),
        "restated": choice_field("What a new year gives afresh", ["never", "latest", "whole"]),
        "steady": flag_field("Whether to warn of a value far from its neighbours; true by default"),
        "error_of": reference_form("The column of which it is the standard error"),
    }
    parameter = {
        **_quantity(),
        "value": _by_member(
            Value(read_number, values.number_schema(ANY), "In its own unit, or one for each member")
        ),
        "source": text_form("Where the document gives it", 500),
        "allowed": allowed,
        "open": left_open,
    }
    table = Keys(
        {"means": text_form("What the table holds", 500)},
        others=Keys(column, "A column", required=_MEANS),
        name=_family_name,
    )
    logbooks = {
        "method": choice_field("What the logbooks hold", list(METHODS)),
        "table": reference_form("The table whose columns they give"),
    }
    logbooks_required = {
        "method": Required(listed(list(METHODS), "or")),
        "table": Required("the name of a table"),
    }
    value_required = Required("a number, or open: if the document leaves it so", unless="open")
    parameter_form = Keys(parameter, lone_key="value", required={**_MEANS, "value": value_required})
    return {
        "inputs": _named("Single values that a year file gives", Keys(an_input, required=_MEANS)),
        "tables": _named("Tables of yearly series that a year file names", table, checked_name),
        "logbooks": Keys(
            logbooks, "Raw tables that may take the place of a series", required=logbooks_required
        ),
        "parameters": _named("Values that the document fixes", parameter_form),
    }


def _calculation() -> dict[str, Form]:
    """The keys for the calculation itself: shapes, equations and limits."""
    each_year = Keys(
        {"from": first_year_form(), "before": formula_form("Its value before that year")},
        required={"from": Required("its first year"), **_formulas_under("before")},
    )
    equation = {
        "heading": text_form("A heading that opens a group of equations", LONGEST_LABEL),
        "prose": texts_field("Paragraphs to print before it"),
        "number": published_number_form("Its number in the document"),
        "part_of": published_number_form("The number of the equation that it serves"),
        **_quantity(has_years=True),
        "decimals": whole_field("How finely to show it, in its own unit", 0, 12),
        "detail": flag_field("Whether to leave it out of the table of steps"),
        "of": _named(
            "Arguments, so that others can work it at other values",
            formula_form("Its own"),
            checked_name,
        ),
        "each_year": Either(flag_field(""), each_year, "It is a series, worked year by year"),
        **_definition(),
    }
    shape: dict[str, Form] = {
        "means": text_form("What it is, for the reader of this file"),
        "by": _by(),
        "of": Items(
            Value(lambda value: checked_name(read_words(value, "a name")), TEXT_SCHEMA),
            "Its arguments",
        ),
        **_definition(),
    }
    limit: dict[str, Form] = {
        "against": reference_form("The input that has last year's limit, or none"),
        "needs": reference_form("An input without which it is not set"),
        "stage": stage_form("The revision at which it is set"),
        "revises": reference_form("It is set at a later stage, in place of this limit"),
        "starts_from": formula_form("The announced value of the limit that it revises"),
        "named": sentence_form("Its name in the table of limits"),
        "listed": flag_field("false keeps it in the results, but out of the report"),
        "replaced": _named(
            "By stage, the equation that takes its place, or none", reference_form(""), _stage_name
        ),
        june.REPLACED_KEY: reference_form(f"Short for replaced: {{{june.REVISION.name}: ...}}"),
    }
    shown = Keys({"when": formula_form("A condition on Y or on has_column")})
    return {
        "shapes": _named(
            "Formulas that several equations share",
            Keys(shape, short="formula", required=_FORMULA_OR_CASES),
        ),
        "equations": _named(
            "The steps, in any order",
            Keys(equation, lone_key="formula", required=_MEANS | _FORMULA_OR_CASES),
        ),
        "limits": _named("The equations that are recommended", Keys(limit), may_be_list=True),
        "only": Items(reference_form("A limit"), "The limits that a year may ask for alone"),
        "evidence": _named("Equations to show though no limit needs them", shown, may_be_list=True),
    }


def _commentary() -> dict[str, Form]:
    """The keys for what is said about a year: requirements, notes, comments and readings."""
    for_each = _named(
        "Words to put in turn where {name} stands", Items(text_form("A word", 100)), checked_name
    )
    equations = Items(reference_form("An equation"), "It bears on a year that uses any of these")
    requirement: dict[str, Form] = {
        "holds": formula_form("The condition without which there is no answer"),
        "when": formula_form("Where it has to hold"),
        "about": formula_form("The value at fault"),
        "otherwise": sentence_form("The reason for the refusal"),
        "each_year": Keys(
            {"from": formula_form("The first year"), "to": formula_form("The last year")},
            required=_formulas_under("from", "to"),
        ),
        "limits": Items(reference_form("A limit"), "It matters only to these"),
        "for_each": for_each,
        "by": _by(),
    }
    note: dict[str, Form] = {
        "note": sentence_form("A remark"),
        "warning": sentence_form("A warning, for the first page"),
        "advice": sentence_form("What to type or check, which a paper leaves out"),
        "when": formula_form("The condition under which it is given"),
        "equations": equations,
        "stage": stage_form("It is given only while this is the latest stage"),
        "for_each": for_each,
        "by": _by(),
    }
    comment: dict[str, Form] = {
        "says": sentence_form("A sentence or two for the chapter's comments"),
        "reason": sentence_form("The same in brief, for the first page"),
        "when": formula_form(
            'The condition under which it is given, such as applied(tac) == "cap"'
        ),
        "equations": equations,
        "topic": placed_form("Comments with the same topic make one paragraph", "a few words"),
        "stage": note["stage"],
        "for_each": Items(for_each, "Words to put in turn where {name} stands, or a list of such"),
        "by": _by(),
    }
    reading: dict[str, Form] = {
        "means": text_form("What an open one is about, in a few words", LONGEST_LABEL),
        "says": text_form("How the passage is read or, with options, what is unclear"),
        "equations": equations,
        "options": _named(
            "Each way to read it, the default first", text_form("That way"), checked_name
        ),
        "sets": _named(
            "By option, the values that it gives to parameters",
            _named("By parameter", Value(read_number, values.number_schema(ANY))),
        ),
    }
    proviso: dict[str, Form] = {"says": text_form("In a sentence or two"), "equations": equations}
    review = {
        "adopted": year_field("The year from which assessments and reviews count"),
        "appendix": published_number_form("The appendix of the document that has the process"),
        "checklist": texts_field("The questions for every year"),
        "guidance": text_form("A sentence for the checklist's caption"),
    }
    requirement_form = Keys(requirement, short="holds", required=_formulas_under("holds"))
    comment_form = Keys(comment, required={"says": Required("its words", unless="reason")})
    proviso_form = Keys(proviso, required={"says": Required("its words")})
    reading_form = Keys(
        reading,
        required={
            "equations": Required("the equations on which it bears"),
            "says": Required("how the passage is read"),
        },
    )
    return {
        "requirements": _named("What has to hold", requirement_form, read_label),
        "notes": _removable("Remarks and warnings that depend on the year", Keys(note)),
        "comments": _removable("What to say when each case or bound applies", comment_form),
        "provisos": _removable("What the document attaches to its limits", proviso_form),
        "readings": _removable("How unclear passages are read", reading_form),
        "review": Keys(
            review,
            "The yearly checklist on Exceptional Circumstances",
            required={"checklist": Required("the questions for every year")},
        ),
    }


def _evidence() -> dict[str, Form]:
    """The keys for what the yearly review shows: figures, thresholds and projections."""
    panel: dict[str, Form] = {
        "against": formula_form("The quantity along the bottom"),
        "draw": _named("Up to three curves, by name", formula_form("A curve"), read_label),
        "marks": _named("Thresholds to mark, by name", formula_form("A threshold"), read_label),
        "up_to": Value(read_number, values.number_schema(Range()), "The least reach of the axis"),
        "x_label": text_form("The title of the bottom axis", LONGEST_LABEL),
        "y_label": text_form("The title of the side axis", LONGEST_LABEL),
    }
    figure = {
        "caption": text_form("Its caption"),
        "number": published_number_form("Its number in the document"),
        **panel,
        "beside": Keys(panel, "A second panel", required=_formulas_under("against")),
        "by": _by(),
    }
    threshold: dict[str, Form] = {
        "value": formula_form("A quantity"),
        "threshold": formula_form("Its threshold"),
        "by": _by(),
    }
    return {
        "figures": _removable(
            "Which limit to draw against which quantity",
            Keys(figure, required=_formulas_under("against")),
        ),
        "thresholds": _removable(
            "Quantities to set against thresholds",
            Keys(threshold, required=_formulas_under("value", "threshold")),
        ),
        "projections": _removable("Projected intervals, by series or input", projection_form()),
    }


def _intervals_form() -> Keys:
    year = year_field("", latest=_LAST_PROJECTED_YEAR)
    interval = Value(read_interval, {"type": "array", "minItems": 2, "maxItems": 2})
    return _named("By year", interval, lambda typed: str(year.read(typed)))


def _percent_form() -> Value:
    return whole_field("The intervals' probability; 90 unless stated", 1, 99)


def projection_form() -> Keys:
    """The form of one series' projected intervals, here or in a study's file."""
    return Keys(
        {
            "formula": formula_form("The series on the scale of the intervals"),
            "intervals": _intervals_form(),
            "percent": _percent_form(),
            "running_mean": whole_field("Also compare the mean of this many years", 2, 10),
        },
        required={"intervals": Required("an interval for each year")},
    )


def projected_stock_form() -> Keys:
    """The form of one stock's projected intervals, in a study's file."""
    return Keys(
        {
            "percent": _percent_form(),
            "spawning_biomass_t": _intervals_form(),
            "recruitment_bn": _intervals_form(),
        }
    )


@cache
def file_form() -> Keys:
    """The form of a whole procedure file."""
    notation = {
        "y": Value(read_paper_year, TEXT_SCHEMA, "The year that the document calls y: Y or Y-1"),
        "running_year": symbol_form("The year under a Σ; j unless stated"),
    }
    label = symbol_form("Its TeX in a symbol; by default, its name")
    member = Value(lambda value: value and label.read(value), {}, label.description)
    members = _named("Its members", member, _member_name, may_be_list=True)
    every = {
        "years": whole_field("How many years its limits hold for", 1, LONGEST_CYCLE),
        "from": year_field("The first year in which it runs"),
    }
    every_form = Keys(
        every,
        required={
            "years": Required("how many years its limits hold for"),
            "from": Required("a year in which the rule runs"),
        },
        may_be_empty=True,
    )
    stage = {
        "means": text_form("As in the middle of a sentence: the April revision", LONGEST_LABEL)
    }
    return Keys(
        {
            "extends": placed_form("A built-in name, or a path from this file", "a name or a path"),
            "title": text_form("As it is named in the middle of a sentence", LONGEST_LABEL),
            "reference": texts_field("The document, and any others that it draws on"),
            "years": Value(read_period, TEXT_SCHEMA, "Its period of use, such as 2030-2033"),
            "years_inferred": text_form(
                "From what, if the document states no period", LONGEST_LABEL
            ),
            "introduction": texts_field("Paragraphs to open its chapter"),
            "notation": Keys(notation, "How the document writes years"),
            "italics": Items(text_form("", 100), "Names that its chapter sets in italics"),
            "abbreviations": _named(
                "What each abbreviation stands for", text_form("In full", LONGEST_LABEL), read_label
            ),
            "dimensions": _named("Areas, species or fleets", members, checked_name),
            "every": Either(
                Value(read_none, {"const": NONE}), every_form, "Advice for several years"
            ),
            "stages": _named(
                "A year's revisions, in order", Keys(stage), _stage_name, may_be_list=True
            ),
            "substantial": Value(
                read_share, TEXT_SCHEMA, "The share of a limit at which an effect is marked"
            ),
            **_data(),
            **_calculation(),
            **_commentary(),
            **_evidence(),
        },
        required={
            "title": Required("its name, as in the middle of a sentence", unless="extends"),
            "equations": Required("the procedure's equations"),
            "limits": Required("the names of its limits"),
        },
    )


def procedure_file_schema() -> dict[str, Any]:
    """The JSON Schema of a procedure file. Formulas and names are checked only by tacbook."""

    def each_has(*keys: str) -> Schema:
        return {"additionalProperties": {"required": list(keys)}}

    whole = {
        "required": ["title", "equations", "limits"],
        "properties": {
            **dict.fromkeys(("inputs", "parameters", "equations"), each_has("means")),
            "tables": {"additionalProperties": each_has("means")},
        },
    }
    schema = schema_document(file_form(), "tacbook procedure file")
    return {**schema, "if": {"required": ["extends"]}, "else": whole}
