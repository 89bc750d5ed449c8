"""The works in a BibTeX file, as reference managers export them, and how each is listed."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pybtex.database import BibliographyData, Entry, Person
from pybtex.database.input.bibtex import Parser
from pybtex.exceptions import PybtexError
from pybtex.richtext import HRef, Tag, Text
from pybtex.style import FormattedEntry
from pybtex.style.formatting import BaseStyle

from tacbook.base.words import listed
from tacbook.errors import BuildError

_ITALIC = re.compile(
    r"(?:\\(?:textit|emph)\{|\{\\(?:it|em|itshape) )((?:[^{}]|\{[^{}]*\})*)\}|<i>(.*?)</i>"
)
_OTHER_STYLES = re.compile(r"\\text(?:bf|sc|rm|subscript|superscript)\b|\\url\b")
_SIGNS = {r"{\textless}": "<", r"{\textgreater}": ">"}
_SWITCH = "\ue000"  # stands at each end of italics while the TeX is decoded
_HINTS = {
    "Too many commas": 'join authors with "and", and put an organisation in double braces',
    "repeated bibliography entry": "give each work a key of its own",
}


def prepare(files: Iterable[Path]) -> None:
    """Write each again with a year for biblatex's date, which citations would not find."""
    parser, known = Parser(), set[str]()
    for file in files:
        text = file.read_text("utf-8")
        try:
            works: BibliographyData = parser.parse_string(text)
        except PybtexError as error:
            hint = "".join(f"; {hint}" for sign, hint in _HINTS.items() if sign in str(error))
            raise BuildError(f"{file.name}: cannot be read as BibTeX: {error}{hint}") from error
        new = [each for key, each in works.entries.items() if key not in known]
        file.write_bytes("".join(map(_bibtex, new)).encode())
        known.update(works.entries)


def _bibtex(work: Entry) -> str:
    fields = {"title": work.key, "year": work.fields.get("date", "")[:4] or "n.d."}
    fields |= {key.lower(): value for key, value in work.fields.items() if value}
    for role, people in work.persons.items():
        names = [str(each) for each in people]
        # A citation then says "et al.", as it does for any three authors.
        fields[role] = " and ".join([*names, *["others"] * ("others" in names)])
    return f"@misc{{{work.key}{''.join(f', {k} = {{{v}}}' for k, v in fields.items())}}}\n"


def _rich(tex: str) -> Text:
    for old, new in _SIGNS.items():
        tex = tex.replace(old, new)
    tex = _ITALIC.sub(lambda match: f"{_SWITCH}{match[1] or match[2] or ''}{_SWITCH}", tex)
    tex = re.sub(r"(?<!\\)%", r"\\%", _OTHER_STYLES.sub("", tex))
    pieces = str(Text.from_latex(tex)).split(_SWITCH)
    return Text(*(Tag("em", e) if number % 2 else e for number, e in enumerate(pieces)))


def _surname(person: Person) -> str:
    return str(_rich(" ".join([*person.prelast_names, *person.last_names])))


def _name(person: Person) -> str:
    given = str(_rich(" ".join([*person.first_names, *person.middle_names])))
    initials = " ".join(f"{each[0]}." for each in re.findall(r"[^\W\d]+", given))
    return ", ".join(filter(None, [_surname(person), initials]))


def _people(work: Entry) -> str:
    people = work.persons.get("author") or work.persons.get("editor") or []
    names = [_name(each) for each in people if str(each) != "others"]
    if len(names) < len(people):
        return f"{', '.join(names)} et al."
    return listed(names) + " (eds)" * ("author" not in work.persons) if names else ""


def _sentences(work: Entry) -> Iterator[Any]:
    def first(*names: str) -> str:
        return str(next((work.fields[each] for each in names if each in work.fields), ""))

    title, people = _rich(first("title")), _people(work)
    yield Text(people or title, " (", _rich(first("year")), ")")
    yield from [title] if people else []
    pages = re.sub("-+", "–", first("pages"))
    if journal := first("journal", "journaltitle"):
        issue = f"({first('number', 'issue')})" if first("number", "issue") else ""
        place = ": ".join(filter(None, [first("volume") + issue, pages]))
        yield Text(Tag("em", _rich(journal)), " " * bool(place), _rich(place))
    else:
        book = f"In {first('booktitle')}" if first("booktitle") else ""
        where = (
            *(book, first("type"), first("series"), first("volume"), first("number")),
            first("publisher", "institution", "school", "organization", "howpublished"),
            *(first("address", "location"), pages and f"pp. {pages}"),
        )
        yield _rich(", ".join(filter(None, where)))
    yield _rich(first("note"))


def _link(work: Entry) -> list[Any]:
    doi = re.sub(r"^(https?://(dx\.)?doi\.org/|doi:)", "", work.fields.get("doi", ""))
    address = (f"https://doi.org/{doi}" if doi else work.fields.get("url", "")).replace("\\", "")
    return [HRef(address, address)] if address.startswith(("http://", "https://")) else []


class AuthorYearList(BaseStyle):  # type: ignore[misc]
    """pybtex's own styles refuse an unknown kind of work, and one that lacks a field."""

    def __init__(self) -> None:
        super().__init__()
        self.sort = lambda works: sorted(works, key=lambda e: str(next(_sentences(e))).casefold())

    def format_entry(self, label: str, entry: Entry, bib_data: Any = None) -> FormattedEntry:
        parts = [*(each.add_period() for each in _sentences(entry) if each), *_link(entry)]
        return FormattedEntry(entry.key, Text(" ").join(parts), label)
