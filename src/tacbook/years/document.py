"""A year file's ``document``: the report's front matter, house style and own chapters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tacbook.inputs import values
from tacbook.inputs.forms import Form, Items, Keys, Value
from tacbook.inputs.spelling import canonical
from tacbook.years import own_files
from tacbook.years.own_files import OwnFiles, chapter_field, path_field

PAPERS = ("a4", "letter")
PARTS = ("review", "readings", "coverage", "metarules", "references", "contents")
_ALWAYS_THERE = ("limits", "warning", "warnings", "status", "mark", "status_mark", "fingerprint")
_ONE_FILE = ("logo", "word_template", "summary")
_SEVERAL_FILES = ("chapters", "appendices", "bibliography")


@dataclass(frozen=True)
class FrontMatter:
    """What is stated under ``document``: the report's title, house style and own chapters.

    Each file is named by its path from the year file. ``listed`` has the files and folders as typed
    under ``files:``, and ``files`` has the same with each folder's files in its place.
    """

    title: str = ""
    number: str = ""
    authors: tuple[str, ...] = ()
    affiliations: tuple[str, ...] = ()
    acknowledgements: str = ""
    date: str = ""
    recomputed: bool = False
    organisation: str = ""
    logo: str = ""
    header: str = ""
    paper: str = ""
    word_template: str = ""
    summary: str = ""
    chapters: tuple[str, ...] = ()
    appendices: tuple[str, ...] = ()
    bibliography: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    listed: tuple[str, ...] = ()
    leave_out: tuple[str, ...] = ()
    cell_seconds: int = own_files.CELL_SECONDS

    def has(self, part: str) -> bool:
        """Whether the report keeps this part. The readings and the coverage go with the review."""
        wholes = {part, "review"} if part in ("readings", "coverage") else {part}
        return wholes.isdisjoint(self.leave_out)


def _part_field() -> Value:
    choice = values.choice_field("A part of the report", PARTS)

    def read(value: Any) -> str:
        if canonical(str(value)) in _ALWAYS_THERE:
            raise ValueError(
                "every report keeps its limits, its warnings, its status mark and its fingerprint; "
                f"the parts that can be left out are {', '.join(PARTS)}"
            )
        return str(choice.read(value))

    return Value(read, choice.schema, choice.description)


def document_form() -> Keys:
    """The keys that may be typed under ``document``."""
    keys: dict[str, Form] = {
        "title": values.text_field("The report's title"),
        "number": values.text_field("The document number"),
        "authors": values.texts_field("The authors"),
        "affiliations": values.texts_field("The authors' affiliations"),
        "acknowledgements": values.text_field("Thanks, at the end of the paper and the report"),
        "date": values.text_field("The date, shown as typed"),
        "recomputed": values.flag_field(
            "Whether this recomputes a past year; by default, whether any figure is published"
        ),
        "organisation": values.text_field("The organisation, above the title"),
        "logo": path_field("A picture, above the title", ".png", ".jpg", ".jpeg", ".svg"),
        "header": values.text_field("The running header"),
        "paper": values.choice_field("a4 unless stated", PAPERS),
        "word_template": path_field("A Word file, for its styles, header and footer", ".docx"),
        "summary": path_field("Markdown or Word for the first page", ".md", ".docx"),
        "chapters": Items(chapter_field(), "Your own chapters, after the recommendations"),
        "appendices": Items(chapter_field(), "Your own chapters, after the review"),
        "bibliography": Items(path_field("", ".bib"), "The works that the chapters cite"),
        "files": own_files.files_field(),
        "leave_out": Items(_part_field(), "Parts of the report, by name"),
        "cell_seconds": own_files.seconds_field(),
    }
    return Keys(keys, "What the report shows besides its procedures' chapters")


def read_document(stated: Mapping[str, Any], files: OwnFiles) -> FrontMatter:
    """The front matter, after reading each file that it names. Faults go to ``files.problems``."""
    fields = dict(stated)
    for key in _ONE_FILE:
        if key in stated:
            fields[key] = files.read(stated[key])
    for key in _SEVERAL_FILES:
        fields[key] = tuple(files.read(typed) for typed in stated.get(key, ()))
    fields["files"] = files.read_all(stated.get("files", []))
    fields["listed"] = tuple(typed.text for typed in stated.get("files", ()))
    fields["leave_out"] = tuple(stated.get("leave_out", ()))

    seen = set()
    for page in (*stated.get("chapters", ()), *stated.get("appendices", ())):
        if page.text in seen:
            files.problems.append(page.place.problem("is already a chapter or an appendix"))
        seen.add(page.text)
    summary = fields.get("summary", "")
    if summary in files.contents and own_files.is_code(summary, files.contents[summary]):
        message = "has code cells; expected plain Markdown, into which a chapter may glue values"
        files.problems.append(stated["summary"].place.problem(message))
    return FrontMatter(**fields)
