"""Columns that are not read, but that could have changed the result."""

import re
from collections.abc import Sequence
from itertools import groupby

from tacbook.base.words import listed
from tacbook.errors import quoted
from tacbook.inputs.checks import as_key
from tacbook.inputs.spelling import close_match
from tacbook.inputs.tables.columns import MISSING, Column
from tacbook.inputs.tables.table import Table, Unread

_MOST_NAMED = 6
_UNIT_WORDS = {"t", "kt", "kg", "m", "kn", "min", "nm2", "km2", "ha", "mm"}
_OF_PRECISION = r"se|sd|cv|ci|err(or)?|var(iance)?|low(er)?|upp(er)?|high|log|ln"
_OF_REVISION = r"new|rev(ised)?|corr(ected)?|updated?|adj(usted)?|final|fixed|true|actual|v?\d"
_OF_VALIDITY = (
    r"(in)?valid(ity)?|perf(ormance)?|status|quality|flag(ged)?|success(ful)?|ok|good|bad|qc|"
    r"use(d|able)?|usable|(in|ex)cluded?|reject(ed)?|accept(ed|able)?|abort(ed)?|fail(ed|ure)?|"
    r"damaged?|(un)?satisfactory|void|foul(ed)?|omit|outcome|condition|haulval"
)
_OF_PROGRESS = {"final", "provisional", "preliminary", "draft", "revised"}
_OF_PARTS = r"species|spp?|taxon|taxa|scientific|common|sex|target|size_\w+|\w+_class|grade|^size$"
_OF_OTHER_THINGS = r"weather|sea|wind|bycatch|depth|vessel|mesh|bottom"
_OF_SERIES = "series|survey|index|stock|fleet|gear|area|region|coast|zone|name|label|key|type|model"
_OF_REMARKS = (
    r"sources?|ref\w*|notes?|comments?|remarks?|status|vessel|ship|cruise|month|date|by|who"
)
_MASSES = {
    "t": r"m?t|(metric )?ton(ne)?s?",
    "kt": r"kt|kiloton(ne)?s?|(thousands?( of)?|['’]?000s?|1[ ,]?000) ?(t|ton(ne)?s?)",
    "kg": r"kgs?|kilograms?",
    "lb": r"(million |m)?(lbs?|pounds)",
}
_FAILED = (
    r"(?<!\bno )(?<!\bnot )(?<!without )\b(unsatisfactory|unsuccessful|unusable|invalid|"
    r"not (valid|ok|used|usable|satisfactory)|fail(ed|ure)?|abort(ed)?|abandoned|foul(ed)?|torn|"
    r"ripped|burst|came fast|cod.?end open|damaged?|snag(ged)?|reject(ed)?|void|exclude(d)?|"
    r"do not use|bad (tow|haul|set)|^bad$|water haul|hang.?up|^(sub)?total$)\b(?! weather)"
)


def has_word(header: str, words: str) -> bool:
    """Whether a header has a whole word that matches the regular expression ``words``."""
    return bool(re.search(rf"(^|[\W_])({words})($|[\W_])", header))


def some_of(labels: Sequence[str]) -> str:
    """The first few labels in quotes, for a message, with a count of any others."""
    more = [f"{len(labels) - _MOST_NAMED} more"] if len(labels) > _MOST_NAMED else []
    return listed([*(quoted(each, 30) for each in labels[:_MOST_NAMED]), *more])


def doubt_unread_columns(table: Table, columns: Sequence[Column]) -> None:
    absent = [each for each in columns if each.name not in table.headers]
    for unread in table.unread:
        is_aside = has_word(unread.header, _OF_OTHER_THINGS)
        values = list(dict.fromkeys(each for each in unread.labels if each not in MISSING))
        marks = {each: re.search(_FAILED, each.replace("_", " ")) for each in values}
        if failed := {each: mark[0] for each, mark in marks.items() if mark and not is_aside}:
            words = some_of(sorted(set(failed.values())))  # a whole remark may name a vessel
            message = (
                f"has {words}, but this column is not read, so the row counts like any "
                "other; remove rows that are not valid"
            )
            table.doubt_rows(unread.rows_with(set(failed)), unread.header, message)
        elif values and (message := _cause(table, unread, values, absent, is_aside)):
            table.doubt_column(unread.header, f"is not read{message}")


def _cause(
    table: Table, unread: Unread, values: list[str], absent: list[Column], is_aside: bool
) -> str:
    header = unread.header
    for column in absent:
        if _stands_for(unread, values, column):
            pooled = ", so the years are pooled" * (column.name == "year")
            return f"{pooled}; is it meant to be {next(iter(column.headers))}?"
    if is_aside:
        return ""
    if has_word(header, "raising|raised|expansion|subsample\\w*") and values != ["1"]:
        return ", so no catch is raised by it"
    if has_word(header, _OF_VALIDITY) and len(set(unread.labels) - _OF_PROGRESS) > 1:
        return f", so rows with {some_of(values)} all count; remove rows that are not valid"
    if has_word(header, _OF_PARTS) and len(values) > 1:
        return f", so the rows for {some_of(values)} are taken alike, each as a whole catch"
    endings = {each.rpartition("_")[2] for each in table.headers.values()}
    if _has_other_units(header, values, endings):
        return f", though it has {some_of(values)}; each header's own ending sets its unit"
    for read in table.headers.values():
        if _words(read) < _words(header) and has_word(header, _OF_REVISION):
            return f"; is it meant to take the place of {read}?"
    return ""


def _has_other_units(header: str, values: list[str], endings: set[str]) -> bool:
    """Its header may have no gaps, as StockSizeUnits has, or only its cells may show what it is."""
    masses = [
        next((e for e, names in _MASSES.items() if re.fullmatch(names, v)), "") for v in values
    ]
    units = {mass or value for mass, value in zip(masses, values, strict=True)}
    if len(units) == 1 and units <= endings:
        return False
    is_run_together = re.search("units?$|^unit|uom", header) and (len(units) > 1 or any(masses))
    return bool(has_word(header, "units?") or is_run_together or (all(masses) and values != ["t"]))


def doubt_joined_series(table: Table) -> None:
    """Add a doubt to a table by year, if a column that is not read names more than one series."""
    for unread in table.unread:
        labels = [unread.labels[code] for code in unread.codes if code < len(unread.labels)]
        names = [each for each in dict.fromkeys(labels) if each not in MISSING]
        is_doubted = any(each.key == as_key(unread.header) for each in table.doubts)
        if (
            is_doubted
            or "unit" in unread.header
            or not 1 < len(names) < max(len(labels), 3)
            or set(names) <= _OF_PROGRESS
        ):
            continue
        is_in_runs = len(list(groupby(labels))) == len(names)
        are_words = all(re.search(r"[^\W\d_e]", each) for each in names)
        is_named = re.search(_OF_SERIES, unread.header) and (is_in_runs or are_words)
        if not has_word(unread.header, _OF_REMARKS) and (is_named or (is_in_runs and are_words)):
            message = (
                f"is not read, so the rows for {some_of(names)} are joined into one series; keep "
                "only those of one"
            )
            table.doubt_column(unread.header, message)


def _words(header: str) -> set[str]:
    return set(re.split(r"[\W_]+", header)) - _UNIT_WORDS


def _stands_for(unread: Unread, values: list[str], column: Column) -> bool:
    header = unread.header
    if column.name == "year":  # with one value it could pool nothing
        return _has_several_years(header, values)
    if has_word(header, _OF_PRECISION) != has_word(column.name, _OF_PRECISION):
        return False
    name = next(iter(column.headers))
    is_hinted = bool(column.hints) and has_word(header, column.hints)
    return is_hinted or _words(name) <= _words(header) or bool(close_match(name, [header]))


def _has_several_years(header: str, values: list[str]) -> bool:
    if has_word(header, "\\w*year|yrs?|jaar|yy|yyyy"):
        return len(values) > 1
    found = [
        re.search(r"(?<![\d.])(19[5-9]\d|20[0-9]\d)(?:\d{4}|\d\d)?(?![\d.])", v) for v in values
    ]
    if all(found):
        return len({each[1] for each in found if each}) > 1
    return has_word(header, "date") and len({re.sub(r".*\W", "", each) for each in values}) > 1
