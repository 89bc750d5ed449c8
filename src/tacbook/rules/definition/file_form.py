"""The keys of a procedure file, and what may be typed under each."""

import math
import re
from collections.abc import Callable, Collection
from functools import cache
from typing import Any

from tacbook.equations import KILOTONNES, TONNES, Range, Unit, symbols
from tacbook.equations.quantities import ANY
from tacbook.errors import quoted
from tacbook.indices.methods import METHODS
from tacbook.inputs import values
from tacbook.inputs.forms import Either, Form, Items, Keys, Schema, Value, schema_document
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

# Typed in place of an entry, in a file that extends another, to leave the parent's out.
NONE = "none"
RESERVED = (
    *("Y", "min", "max", "exp", "ln", "sqrt", "abs", "and", "or", "not"),
    *("mean", "sum", "lowest", "highest", "slope"),
)
LONGEST_WINDOW = 200
LONGEST_NAME = 60
LONGEST_CYCLE = 20
_LAST_PROJECTED_YEAR = YEARS.high + 200  # that of the longest study from the latest year
_LONGEST_TEXT, _LONGEST_LABEL, _LONGEST_UNIT = 2000, 200, 60
_TEXT: Schema = {"type": ["string", "number"]}
_MASSES = {
    **dict.fromkeys(("t", "tonne", "tonnes", "ton", "tons"), TONNES),
    **dict.fromkeys(("kt", "kilotonnes", "thousand tonnes", "000 t", "1000 t"), KILOTONNES),
}
_RANGE = re.compile(
    r"(?:(above|at least) +)?(\S+) +to +(?:(below) +)?(\S+)|(above|at least|below|at most) +(\S+)"
)


def _words(value: Any, expected: str, longest: int = _LONGEST_TEXT) -> str:
    text = values.printable(values.typed(value, expected))
    if len(text) > longest:
        raise ValueError(f"is longer than the limit of {longest} characters")
    return text


def _text(description: str, longest: int = _LONGEST_TEXT) -> Value:
    expected = "text (put quotes around text that holds a colon, or starts with a bracket)"
    return Value(lambda value: _words(value, expected, longest), _TEXT, description)


def _placed(description: str, expected: str) -> Value:
    return Value(lambda value: _words(value, expected, 100_000), _TEXT, description, placed=True)


def _formula(description: str) -> Value:
    return _placed(description, "a formula (put quotes around one that starts with a bracket)")


def _reference(description: str) -> Value:
    return _placed(description, "a name")


def _sentence(description: str) -> Value:
    return _placed(
        f"{description}; {{formula}} shows a value", "text, in quotes if it starts with {"
    )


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
    """It may place the members of its dimensions, as {species}_index does."""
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


def _stage(description: str) -> Value:
    return Value(lambda value: canonical(_words(value, "a stage's name")), _TEXT, description)


def _by() -> Items:
    return Items(_reference("A dimension"), "It is stated once, for each member of these")


def _by_member(value: Value, levels: int = 4) -> Form:
    inner = _by_member(value, levels - 1) if levels > 1 else value
    return Either(value, _named("", inner, _member_name), value.description, blank_is_lone=True)


def _share(value: Any) -> float:
    words = _words(value, "a share, such as 3%")
    share = read_number(words.removesuffix("%").strip()) / (100 if words.endswith("%") else 1)
    if not 0 < share < 1:
        raise ValueError(f"expected a share between 0 and 1, such as 3%, not {quoted(value)}")
    return share


def _label(typed: str) -> str:
    if typed != _words(typed or None, "a label", _LONGEST_LABEL):
        raise ValueError("expected a label on one line, with single spaces")
    return typed


def _plain_words(value: Any) -> str:
    words = _words(value, "a few words", _LONGEST_LABEL)
    if not (symbols.are_plain_words(words) and words[0].isalnum()) or "," in words:
        raise ValueError(f"{quoted(words)} may hold only letters, digits, spaces and . + - / ( ) '")
    return words


def _symbol(description: str, placeholder: bool = False) -> Value:
    def read(value: Any) -> str:
        tex = _words(value, "TeX, in 'single quotes' if it holds a brace")
        try:
            return symbols.checked_symbol(tex, placeholder)
        except ValueError as error:
            raise ValueError(f"the symbol {quoted(tex)} will not typeset: {error}") from error

    return Value(read, _TEXT, description)


def _unit(value: Any) -> Unit:
    words = _words(value, "t, kt or another unit", _LONGEST_UNIT)
    return _MASSES.get(words.lower()) or Unit(words, 4)


def _range(value: Any) -> Range:
    expected = "a range such as 0 to 1, above 0, at most 5, above 0 to below 1, or any"
    words = _words(value, expected).lower()
    if words == "any":
        return ANY
    if not (parts := _RANGE.fullmatch(words)):
        raise ValueError(f"expected {expected}, not {quoted(value)}")
    low_side, low, high_side, high, side, end = parts.groups()
    if side in ("above", "at least"):
        return Range(read_number(end), low_excluded=side == "above")
    if side:
        return Range(-math.inf, read_number(end), high_excluded=side == "below")
    if read_number(low) >= read_number(high):
        raise ValueError(f"{quoted(value)} runs backwards; expected the lower end first")
    return Range(read_number(low), read_number(high), low_side == "above", high_side == "below")


def _period(value: Any) -> tuple[int, int]:
    expected = "a year, or the first and last as 2030-2033"
    parts = re.fullmatch(r"([0-9]{4})(?: *(?:[-–]|to) *([0-9]{4}))?", _words(value, expected))
    first, last = (int(parts[1]), int(parts[2] or parts[1])) if parts else (0, 0)
    if first not in YEARS or last not in YEARS or first > last:
        raise ValueError(f"expected {expected}, not {quoted(value)}")
    return first, last


def _paper_year(value: Any) -> int:
    parts = re.fullmatch("Y([-+][0-9])?", _words(value, "Y or Y-1").replace(" ", ""))
    if not parts:
        raise ValueError(f"expected Y or Y-1, not {quoted(value)}")
    return int(parts[1] or 0)


def _published_number(description: str) -> Value:
    def read(value: Any) -> str:
        number = _words(value, "a number such as 3, 1.10 or A.2")
        number = number[1:-1] if re.fullmatch(r"\([^()]+\)", number) else number
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 .()'-]{0,19}", number):
            raise ValueError(f"expected a number such as 3, 1.10 or A.2, not {quoted(value)}")
        return number

    return Value(read, _TEXT, description)


def _interval(value: Any) -> tuple[float, float]:
    if not (
        isinstance(value, list)
        and len(value) == 2
        and read_number(value[0]) <= read_number(value[1])
    ):
        raise ValueError("expected its lower and upper end, such as [0.7, 1.3]")
    return read_number(value[0]), read_number(value[1])


def _none(value: Any) -> None:
    if value != NONE:
        raise ValueError(f"expected 'key: value' lines indented under it, not {quoted(value)}")


def _named(
    description: str, entry: Form, name: Callable[[str], str] = _family_name, **more: Any
) -> Keys:
    return Keys({}, description, others=entry, name=name, **more)


def _removable(description: str, entry: Keys, name: Callable[[str], str] = _label) -> Keys:
    return _named(description, Either(Value(_none, {"const": NONE}), entry), name)


def _quantity(has_years: bool = False) -> dict[str, Form]:
    year = "; # stands for the year" if has_years else ""
    return {
        "means": _text("What it is, in words; {Y-1} stands for the year before the limits", 500),
        "symbol": _symbol(f"TeX; by default, its name{year}", has_years),
        "unit": Value(_unit, _TEXT, "t, kt or any other text; none for a pure number"),
        "by": _by(),
    }


def _definition() -> dict[str, Form]:
    bounded: dict[str, Form] = {
        "formula": _formula("Its value"),
        "label": _text("What to report when this applies", _LONGEST_LABEL),
        "at_least": _named("Lower bounds, by label", _formula("A bound"), _label),
        "at_most": _named("Upper bounds, by label; they come last", _formula("A bound"), _label),
    }
    case = {
        "when": _formula("The condition; the last case may have none"),
        "in_words": Value(_plain_words, _TEXT, "Words to typeset in place of the condition"),
        **bounded,
    }
    cases = Items(Keys(case, rules={"required": ["formula"]}), "The first that holds applies")
    return {**bounded, "cases": cases}


def _data() -> dict[str, Form]:
    allowed = Value(_range, _TEXT, "The values that it may take, such as 0 to 1, or above 0")
    likely: dict[str, Form] = {
        "note": _text("A condition that the document attaches to it, in a sentence"),
        "plausible": Value(_range, _TEXT, "A value outside this, but for zero, gets a warning"),
        "may_be_zero": flag_field("Whether zero is a true value, which gets no warning"),
    }
    left_open = Keys(
        {
            "from": _formula("The least that it could be"),
            "to": _formula("The most that it could be"),
            "says": _text("The range in words, after “The limits are the same for”"),
        },
        "It may be left out where no value in this range changes a limit",
    )
    an_input = {
        **_quantity(has_years=True),
        "allowed": allowed,
        "credible": Value(
            _range, _TEXT, "A value outside this, but for zero, is refused as a slip"
        ),
        **likely,
        "required": flag_field("Whether to ask for it even in a year that does not use it"),
        "stage": _stage("The revision under whose name it is typed"),
        "latest": whole_field("It is a list of this many years' values, the latest first", 2, 20),
        "open": left_open,
        "carried_from": _reference("It is last year's value of this limit"),
        "initial_from": _reference("The limit that is only a first part of it"),
        "stock": _text("The stock whose TAC it is, by which the years are linked", 100),
    }
    column = {
        **_quantity(has_years=True),
        "allowed": allowed,
        **likely,
        "lag": whole_field("It may be read up to Y less this; 1 unless stated", -20, 20),
        "codes": _named(
            "The names that a cell may hold", whole_field("A code", 0, 1000), _plain_words
        ),
        "restated": choice_field("What a new year gives afresh", ["never", "latest", "whole"]),
        "steady": flag_field("Whether to warn of a value far from its neighbours; true by default"),
        "error_of": _reference("The column of which it is the standard error"),
    }
    parameter = {
        **_quantity(),
        "value": _by_member(
            Value(read_number, values.number_schema(ANY), "In its own unit, or one for each member")
        ),
        "source": _text("Where the document gives it", 500),
        "allowed": allowed,
        "open": left_open,
    }
    table = Keys(
        {"means": _text("What the table holds", 500)},
        others=Keys(column, "A column"),
        name=_family_name,
    )
    logbooks = {
        "method": choice_field("What the logbooks hold", list(METHODS)),
        "table": _reference("The table whose columns they give"),
    }
    return {
        "inputs": _named("Single values that a year file gives", Keys(an_input)),
        "tables": _named("Tables of yearly series that a year file names", table, checked_name),
        "logbooks": Keys(logbooks, "Raw tables that may take the place of a series"),
        "parameters": _named("Values that the document fixes", Keys(parameter, lone_key="value")),
    }


def _first_year() -> Value:
    fixed, moving = year_field(""), r"^ *Y *(?:[-+] *[0-9]{1,2} *)?$"

    def read(value: Any) -> int | str:
        if isinstance(value, str) and re.search(moving, value):
            return value.replace(" ", "")
        if isinstance(value, str) and "Y" in value.upper():
            raise ValueError(f"{quoted(value)} is not a first year; expected one as 2016 or Y+1")
        return int(fixed.read(value))

    schema = {"anyOf": [fixed.schema, {"type": "string", "pattern": moving}]}
    return Value(read, schema, "Its first year, as 2016 or Y+1")


def _calculation() -> dict[str, Form]:
    each_year = Keys({"from": _first_year(), "before": _formula("Its value before that year")})
    equation = {
        "heading": _text("A heading that opens a group of equations", _LONGEST_LABEL),
        "prose": texts_field("Paragraphs to print before it"),
        "number": _published_number("Its number in the document"),
        "part_of": _published_number("The number of the equation that it serves"),
        **_quantity(has_years=True),
        "decimals": whole_field("How finely to show it, in its own unit", 0, 12),
        "detail": flag_field("Whether to leave it out of the table of steps"),
        "of": _named(
            "Arguments, so that others can work it at other values",
            _formula("Its own"),
            checked_name,
        ),
        "each_year": Either(flag_field(""), each_year, "It is a series, worked year by year"),
        **_definition(),
    }
    shape: dict[str, Form] = {
        "means": _text("What it is, for the reader of this file"),
        "by": _by(),
        "of": Items(
            Value(lambda value: checked_name(_words(value, "a name")), _TEXT), "Its arguments"
        ),
        **_definition(),
    }
    limit: dict[str, Form] = {
        "against": _reference("The input that has last year's limit, or none"),
        "needs": _reference("An input without which it is not set"),
        "stage": _stage("The revision at which it is set"),
        "revises": _reference("It is set at a later stage, in place of this limit"),
        "starts_from": _formula("The announced value of the limit that it revises"),
        "named": _sentence("Its name in the table of limits"),
        "listed": flag_field("false keeps it in the results, but out of the report"),
        "replaced": _named(
            "By stage, the equation that takes its place, or none", _reference(""), _stage_name
        ),
        june.REPLACED_KEY: _reference(f"Short for replaced: {{{june.REVISION.name}: ...}}"),
    }
    shown = Keys({"when": _formula("A condition on Y or on has_column")})
    return {
        "shapes": _named("Formulas that several equations share", Keys(shape, short="formula")),
        "equations": _named("The steps, in any order", Keys(equation, lone_key="formula")),
        "limits": _named("The equations that are recommended", Keys(limit), may_be_list=True),
        "only": Items(_reference("A limit"), "The limits that a year may ask for alone"),
        "evidence": _named("Equations to show though no limit needs them", shown, may_be_list=True),
    }


def _commentary() -> dict[str, Form]:
    for_each = _named(
        "Words to put in turn where {name} stands", Items(_text("A word", 100)), checked_name
    )
    equations = Items(_reference("An equation"), "It bears on a year that uses any of these")
    requirement: dict[str, Form] = {
        "holds": _formula("The condition without which there is no answer"),
        "when": _formula("Where it has to hold"),
        "about": _formula("The value at fault"),
        "otherwise": _sentence("The reason for the refusal"),
        "each_year": Keys({"from": _formula("The first year"), "to": _formula("The last year")}),
        "limits": Items(_reference("A limit"), "It matters only to these"),
        "for_each": for_each,
        "by": _by(),
    }
    note: dict[str, Form] = {
        "note": _sentence("A remark"),
        "warning": _sentence("A warning, for the first page"),
        "when": _formula("The condition under which it is given"),
        "equations": equations,
        "stage": _stage("It is given only while this is the latest stage"),
        "for_each": for_each,
        "by": _by(),
    }
    comment: dict[str, Form] = {
        "says": _sentence("A sentence or two for the chapter's comments"),
        "reason": _sentence("The same in brief, for the first page"),
        "when": _formula('The condition under which it is given, such as applied(tac) == "cap"'),
        "equations": equations,
        "topic": _placed("Comments with the same topic make one paragraph", "a few words"),
        "stage": note["stage"],
        "for_each": Items(for_each, "Words to put in turn where {name} stands, or a list of such"),
        "by": _by(),
    }
    reading: dict[str, Form] = {
        "means": _text("What an open one is about, in a few words", _LONGEST_LABEL),
        "says": _text("How the passage is read or, with options, what is unclear"),
        "equations": equations,
        "options": _named(
            "Each way to read it, the default first", _text("That way"), checked_name
        ),
        "sets": _named(
            "By option, the values that it gives to parameters",
            _named("By parameter", Value(read_number, values.number_schema(ANY))),
        ),
    }
    proviso: dict[str, Form] = {"says": _text("In a sentence or two"), "equations": equations}
    review = {
        "adopted": year_field("The year from which assessments and reviews count"),
        "appendix": _published_number("The appendix of the document that has the process"),
        "checklist": texts_field("The questions for every year"),
        "guidance": _text("A sentence for the checklist's caption"),
    }
    return {
        "requirements": _named("What has to hold", Keys(requirement, short="holds"), _label),
        "notes": _removable("Remarks and warnings that depend on the year", Keys(note)),
        "comments": _removable("What to say when each case or bound applies", Keys(comment)),
        "provisos": _removable("What the document attaches to its limits", Keys(proviso)),
        "readings": _removable("How unclear passages are read", Keys(reading)),
        "review": Keys(review, "The yearly checklist on Exceptional Circumstances"),
    }


def _evidence() -> dict[str, Form]:
    panel: dict[str, Form] = {
        "against": _formula("The quantity along the bottom"),
        "draw": _named("Up to three curves, by name", _formula("A curve"), _label),
        "marks": _named("Thresholds to mark, by name", _formula("A threshold"), _label),
        "up_to": Value(read_number, values.number_schema(Range()), "The least reach of the axis"),
        "x_label": _text("The title of the bottom axis", _LONGEST_LABEL),
        "y_label": _text("The title of the side axis", _LONGEST_LABEL),
    }
    figure = {
        "caption": _text("Its caption"),
        "number": _published_number("Its number in the document"),
        **panel,
        "beside": Keys(panel, "A second panel"),
        "by": _by(),
    }
    threshold: dict[str, Form] = {
        "value": _formula("A quantity"),
        "threshold": _formula("Its threshold"),
        "by": _by(),
    }
    return {
        "figures": _removable("Which limit to draw against which quantity", Keys(figure)),
        "thresholds": _removable("Quantities to set against thresholds", Keys(threshold)),
        "projections": _removable("Projected intervals, by series or input", projection_form()),
    }


def projection_form() -> Keys:
    year = year_field("", latest=_LAST_PROJECTED_YEAR)
    interval = Value(_interval, {"type": "array", "minItems": 2, "maxItems": 2})
    return Keys(
        {
            "formula": _formula("The series on the scale of the intervals"),
            "intervals": _named("By year", interval, lambda typed: str(year.read(typed))),
            "percent": whole_field("The intervals' probability; 90 unless stated", 1, 99),
            "running_mean": whole_field("Also compare the mean of this many years", 2, 10),
        }
    )


@cache
def file_form() -> Keys:
    notation = {
        "y": Value(_paper_year, _TEXT, "The year that the document calls y: Y or Y-1"),
        "running_year": _symbol("The year under a Σ; j unless stated"),
    }
    label = _symbol("Its TeX in a symbol; by default, its name")
    member = Value(lambda value: value and label.read(value), {}, label.description)
    members = _named("Its members", member, _member_name, may_be_list=True)
    every = {
        "years": whole_field("How many years its limits hold for", 1, LONGEST_CYCLE),
        "from": year_field("The first year in which it runs"),
    }
    stage = {"means": _text("As in the middle of a sentence: the April revision", _LONGEST_LABEL)}
    return Keys(
        {
            "extends": _placed("A built-in name, or a path from this file", "a name or a path"),
            "title": _text("As it is named in the middle of a sentence", _LONGEST_LABEL),
            "reference": texts_field("The document, and any others that it draws on"),
            "years": Value(_period, _TEXT, "Its period of use, such as 2030-2033"),
            "years_inferred": _text("From what, if the document states no period", _LONGEST_LABEL),
            "introduction": texts_field("Paragraphs to open its chapter"),
            "notation": Keys(notation, "How the document writes years"),
            "italics": Items(_text("", 100), "Names that its chapter sets in italics"),
            "dimensions": _named("Areas, species or fleets", members, checked_name),
            "every": Either(Value(_none, {"const": NONE}), Keys(every), "Advice for several years"),
            "stages": _named(
                "A year's revisions, in order", Keys(stage), _stage_name, may_be_list=True
            ),
            "substantial": Value(
                _share, _TEXT, "The share of a limit at which an effect is marked"
            ),
            **_data(),
            **_calculation(),
            **_commentary(),
            **_evidence(),
        }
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
