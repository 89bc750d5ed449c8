"""The list called ``tacbook`` that a chapter in R Markdown finds, as R's source."""

from collections.abc import Mapping

from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.own_files import is_r_markdown

_OPENING = """\
# The list that this report's chapters in R Markdown were given. To knit one by hand, source this.
# R would give NULL for a name that is misspelt, and complete one that is cut short.
`$.tacbook_list` <- function(x, name) {
  if (!name %in% names(x)) {
    known <- if (length(x)) paste(names(x), collapse = ", ") else "nothing"
    stop("the list tacbook has no ", name, " there; it has ", known, call. = FALSE)
  }
  x[[name]]
}
print.tacbook_list <- function(x, ...) print(unclass(x), ...)
"""


def write_r_values(
    work: Workspace, document: Document, calculations: Mapping[str, Calculation]
) -> None:
    if any(is_r_markdown(chapter.shown) for chapter in document.chapters):
        work.r_values.write_bytes(r_values(document.year, calculations).encode())


def r_values(year: int, calculations: Mapping[str, Calculation]) -> str:
    """R code that defines the list. Its limits are those that a notebook in Python is given."""
    limits, texts = {}, {}
    for section, calculation in calculations.items():
        values, words = {}, {}
        for name, value in calculation.limits_in_force.items():
            values[name] = repr(float(value))
            words[name] = _string(calculation.limit_text(name))
        limits[section], texts[section] = _list(values, 3), _list(words, 3)
    whole = {"year": str(year), "limits": _list(limits, 2), "limit_text": _list(texts, 2)}
    return f"{_OPENING}tacbook <- {_list(whole, 1)}\n"


def _list(items: Mapping[str, str], depth: int) -> str:
    """A list of these pieces of code, by name, that stands within so many others."""
    indent = "  " * depth
    lines = ",".join(f"\n{indent}{_string(name)} = {code}" for name, code in items.items())
    return f'structure(list({lines}\n{indent[2:]}), class = c("tacbook_list", "list"))'


def _string(text: str) -> str:
    """Text in quotes, with an escape for each character that is not plain ASCII."""
    escaped = (
        each if " " <= each <= "~" and each not in '"\\' else f"\\U{{{ord(each):x}}}"
        for each in text
    )
    return f'"{"".join(escaped)}"'
