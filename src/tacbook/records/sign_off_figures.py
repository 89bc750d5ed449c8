"""Searching a Word file for the figures of a record's limits, and for its fingerprint."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal

from tacbook.base import bag
from tacbook.base.words import listed
from tacbook.equations.rounding import MINUS
from tacbook.records import older_holding
from tacbook.records.sign_off_files import GivenFile
from tacbook.records.sign_off_fingerprints import other_fingerprints
from tacbook.records.word_text import UnreadableWordFileError, word_text
from tacbook.report.plain_text.year_rows import row_names
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.years import snapshot
from tacbook.years.record import Record
from tacbook.years.results import Results
from tacbook.years.year_file import read_year_file

# The older kinds cannot be searched, but a user who gives one should be told so.
_WORD_SUFFIXES = (".docx", ".docm", ".doc", ".odt", ".rtf")
_NUMBER = re.compile(
    rf"""(?<![^\W_]) (?P<minus>{MINUS})?
    (?P<whole>
        [1-9][0-9]{{0,2}} (?P<separator>[ ,'’]) [0-9]{{3}}
        (?: (?P=separator) [0-9]{{3}} )* (?![0-9])
        | [0-9]+
    )
    (?: [.,] (?P<decimals>[0-9]+) )?""",
    re.VERBOSE,
)


def word_file_warnings(record: Record, files: Iterable[GivenFile]) -> Iterator[str]:
    """Warnings of Word files that are of other inputs, lack a limit or cannot be searched."""
    documents = [file for file in files if file.path.suffix.lower() in _WORD_SUFFIXES]
    if not documents:
        return
    limits = limits_in_force(record)
    for document in documents:
        try:
            text = word_text(document.content)
        except UnreadableWordFileError as error:
            yield f"{document.path} was not searched for the limits, since {error}"
            continue
        for words in other_fingerprints(record, text):
            yield f"{document.path} {words}"
        numbers = set(numbers_in(text))
        # The figure is the first number of an amount, since its unit may have digits too.
        lacking = [
            f"{amount} ({name})"
            for name, amount in limits
            if next(numbers_in(amount)) not in numbers
        ]
        if lacking:
            what = "the figure of a limit" if len(lacking) == 1 else "the figures of limits"
            yield f"{document.path} lacks {what} in force in {record.title}: {listed(lacking)}"


def limits_in_force(record: Record) -> list[tuple[str, str]]:
    """The name and the amount of each limit in force, as the report's first page writes them.

    The record must have been verified, so that its inputs give the results that it holds.
    """
    year_file = read_year_file(record.folder / bag.PAYLOAD / snapshot.FOLDER)
    if older_holding.is_held_the_older_way(year_file):
        year_file = older_holding.as_it_was_held(year_file, record)
    calculations = list(Results(year_file).calculations.values())
    names = iter(row_names(calculations))
    limits = []
    for calculation in calculations:
        # A record of format 1 is worked with today's rule, which may have gained limits since.
        recorded = record.results.procedures[calculation.name].limits
        for limit in calculation.standing.limits:
            name, amount = next(names), _amount_in_force(calculation, limit)
            if limit.name in recorded and _NUMBER.search(amount):
                limits.append((name, amount))
    return limits


def _amount_in_force(calculation: Calculation, limit: Limit) -> str:
    """The figure that stands for a limit, or "" if a revision has left it without one."""
    if limit.step in calculation.rule.overtaken:
        final = calculation.rule.overtaken[limit.step]
        return calculation.wording.amount(final) if final and final in calculation.used else ""
    return calculation.limit_text(limit.name)


def numbers_in(text: str) -> Iterator[Decimal]:
    """Each whole number or decimal in a text, read to its end, so 190 776 does not give 90 776.

    Thousands may be set apart by any space, a comma or an apostrophe. A lone comma before three
    digits may be a decimal mark too, so it gives both numbers.
    """
    for number in _NUMBER.finditer(_with_plain_spaces(text)):
        sign = "-" if number["minus"] else ""
        digits = re.sub("[^0-9]", "", number["whole"])
        yield Decimal(f"{sign}{digits}.{number['decimals'] or 0}")
        if number["whole"].count(",") == 1 and not number["decimals"]:
            yield Decimal(sign + number["whole"].replace(",", "."))


def _with_plain_spaces(text: str) -> str:
    """The text with a plain space for any other, and without characters that take no room."""
    plain: dict[int, str] = {}
    for character in set(text):
        category = unicodedata.category(character)
        if category == "Zs":
            plain[ord(character)] = " "
        elif category == "Cf":
            plain[ord(character)] = ""
    return text.translate(plain)
