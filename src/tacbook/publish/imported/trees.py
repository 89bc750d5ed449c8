"""A chapter as pandoc's tree, in the form in which the book takes it.

The tree goes to Sphinx as data, so none of its text is parsed again. The id of a heading, a span,
a figure or a table is its label. A link to # and a label leads there, from any page, and takes its
target's name if it has no words. A picture goes by its file in the book's folder.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any, TypeAlias

from tacbook.base.words import capitalised
from tacbook.errors import BuildError
from tacbook.publish import pandoc
from tacbook.publish.pages.grids import TooLargeError, check_size
from tacbook.publish.pandoc import Json, element, text_of

# Gives the elements that are to stand in the place of one.
Change: TypeAlias = Callable[[Json], list[Json]]

# The class of a link that shows only its target's number, and that of code which is folded away.
NUMBER_ALONE = "number-alone"
FOLDED = "tacbook-code"
WEB_SCHEMES = ("http://", "https://", "mailto:")
SPACES = ("Space", "SoftBreak", "LineBreak")


def read(content: bytes, form: str) -> Json:
    """A document as pandoc's tree. In its sandbox, pandoc opens no file and fetches nothing."""
    return dict(json.loads(pandoc.run(content, "--sandbox", f"--from={form}", "--to=json")))


def changed(tree: Any, change: Change) -> Any:
    """A copy of a tree with each element changed, from the innermost outwards."""
    if isinstance(tree, dict):
        return {key: changed(value, change) for key, value in tree.items()}
    if not isinstance(tree, list):
        return tree
    copy: list[Any] = []
    for part in tree:
        inner = changed(part, change)
        copy += change(inner) if isinstance(inner, dict) and "t" in inner else [inner]
    return copy


def elements(tree: Any, *kinds: str) -> Iterator[Json]:
    """Each element of these kinds, however deep it lies."""
    if isinstance(tree, dict):
        if tree.get("t") in kinds:
            yield tree
        tree = list(tree.values())
    if isinstance(tree, list):
        for part in tree:
            yield from elements(part, *kinds)


def runs(tree: Any) -> Iterator[list[Json]]:
    """Each list of blocks or of words, from the innermost outwards. It may be changed in place."""
    if isinstance(tree, dict):
        tree = list(tree.values())
    elif isinstance(tree, list) and tree and all(_is_element(part) for part in tree):
        for part in tree:
            yield from runs(part)
        yield tree
        return
    if isinstance(tree, list):
        for part in tree:
            yield from runs(part)


def _is_element(part: object) -> bool:
    return isinstance(part, dict) and "t" in part


def attributes(label: str = "", *classes: str, **values: str) -> list[Any]:
    return [label, list(classes), [list(pair) for pair in values.items()]]


def words(text: str) -> list[Json]:
    return [element("Str", text)] if text else []


def link_to(label: str, shown: list[Json], *classes: str) -> Json:
    return element("Link", attributes("", *classes), shown, [f"#{label}", ""])


def figure(label: str, caption: list[Json], blocks: list[Json]) -> Json:
    return element("Figure", attributes(label), [None, [element("Plain", caption)]], blocks)


def not_shown(what: str) -> Json:
    """The words that mark the place of something that is left out."""
    return element("Strong", words(f"[Not shown: {what}.]"))


def without_first(inlines: list[Json], characters: int) -> list[Json]:
    """The words less their first so many characters, as ``text_of`` counts them."""
    kept = []
    for inline in inlines:
        length = len(text_of(inline))
        if characters <= 0 or length == 0:
            kept.append(inline)
        elif length > characters:
            kept.append(_shortened(inline, characters))
        characters -= length
    return kept


def _shortened(inline: Json, characters: int) -> Json:
    match inline:
        case {"t": "Str", "c": text}:
            return element("Str", text[characters:])
        case {"t": "Span" | "Link" as kind, "c": [stated, inside, *rest]}:
            return element(kind, stated, without_first(inside, characters), *rest)
        case {"t": kind, "c": [{"t": _}, *_] as inside} if kind not in ("Math", "Quoted"):
            return element(kind, without_first(inside, characters))
    return inline


def keep_picture(book: Path, content: bytes, suffix: str) -> str:
    """Write a picture into the book, under a name that its content gives it."""
    name = f"picture-{hashlib.sha256(content).hexdigest()[:12]}{suffix.lower()}"
    (book / name).write_bytes(content)
    return name


def under_one_title(blocks: list[Json], title: list[Json], path: str) -> list[Json]:
    """The blocks with a title first, which is then their only heading of the first level.

    Without a stated ``title``, a lone first-level heading serves, or else the file's name.
    """
    headings = [block for block in blocks if block["t"] == "Header"]
    of_first_level = [heading for heading in headings if heading["c"][0] == 1]
    top = element("Header", 1, attributes(), title or words(_title_from_name(path)))
    if len(of_first_level) == 1 and of_first_level[0] is headings[0]:
        says_the_same = text_of(headings[0]["c"][2]) == text_of(title)
        if says_the_same or not title:
            top = headings.pop(0)
    highest = min((heading["c"][0] for heading in headings), default=2)
    for heading in headings:
        heading["c"][0] += 2 - highest
    # A title is repeated in the contents, so a note on it goes below it as text.
    notes = [block for note in elements(top, "Note") for block in note["c"]]
    bare = changed([top], lambda part: [] if part["t"] == "Note" else [part])
    return [*bare, *notes, *(block for block in blocks if block is not top)]


def _title_from_name(path: str) -> str:
    return capitalised(re.sub(r"[-_\s]+", " ", PurePosixPath(path).stem).strip() or "chapter")


def check_tables(blocks: list[Json], path: str) -> None:
    """Raise BuildError if a table is too large for a report."""
    for table in elements(blocks, "Table"):
        _, _, columns, _, bodies, _ = table["c"]
        try:
            check_size(sum(len(body[3]) for body in bodies), len(columns))
        except TooLargeError as error:
            raise BuildError(f"{path}: {error}") from error


def as_myst(blocks: list[Json], has_sections: bool = True) -> str:
    """The directive that puts the blocks on a page. They are JSON on one line."""
    content = json.dumps({"blocks": blocks, "has_sections": has_sections})
    return f":::{{report-tree}}\n{content}\n:::\n"
