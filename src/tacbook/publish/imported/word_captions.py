"""Joining a Word file's captions to their tables and pictures, which the report numbers anew."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from tacbook.publish.imported import trees
from tacbook.publish.imported.word_tidying import CAPTION_MARK, OBJECT_MARK
from tacbook.publish.pandoc import Json, element, text_of

_NUMBER = r"(?:[A-Z][.-]?)?\d+(?:[.\-‑]\d+)*|[IVX]+\b"
_OPENING = re.compile(
    rf"\s*(?P<name>(?P<word>[^\W\d]+)\.?\s*(?P<number>{_NUMBER})[a-z]?)"
    r"(?=[\s.:)–—-]|$)[\s.:)]*(?:[–—-]\s+)?"
)
_KIND_OF_WORD = {
    **dict.fromkeys(("table", "tab", "tabel", "tabla", "tabela", "tableau", "tabelle"), "Table"),
    **dict.fromkeys(("figure", "fig", "figuur", "figura", "abbildung", "illustration"), "Figure"),
}
_MENTION = re.compile(rf"\b(?P<word>[^\W\d]+?)s?\.?\s*(?P<number>{_NUMBER})")


class _Item(NamedTuple):
    """A table or a figure, with the ``number`` that it had in Word."""

    label: str
    kind: str
    number: str


class Captions:
    """Captions the tables and pictures among ``blocks``, in place, with labels of that prefix."""

    def __init__(self, blocks: list[Json], prefix: str) -> None:
        self._prefix = prefix
        self._items: list[_Item] = []
        self._by_bookmark: dict[str, _Item] = {}
        runs = list(trees.runs(blocks))
        for run in runs:
            run[:] = [part for block in run for part in _apart_from_its_pictures(block)]
        self._are_above = _habits(runs)
        for run in runs:
            for caption in [block for block in run if _is_caption(block)]:
                self._join(caption, run)

    def renumbered(self, link: Json) -> list[Json] | None:
        """A cross-reference to a caption, with the report's number. None for any other link."""
        _, shown, (address, _) = link["c"]
        item = self._by_bookmark.get(address.removeprefix("#"))
        if item is None:
            return None
        text = text_of(shown)
        if item.number and text.strip() == item.number:
            return [trees.link_to(item.label, [], trees.NUMBER_ALONE)]
        opening = _OPENING.match(text)
        if opening and opening["word"].lower() in _KIND_OF_WORD:  # its number may be out of date
            rest = trees.without_first(shown, opening.end("name"))
            return [trees.link_to(item.label, []), *rest]
        return [trees.link_to(item.label, shown)]

    def unnumbered_kinds(self, blocks: list[Json]) -> set[str]:
        """Table and Figure, if one of that kind among these blocks had no number in Word."""
        kinds = {item.kind for item in self._items if not item.number}
        return kinds | set(filter(None, map(_kind_of, blocks)))

    def typed_mentions(self, blocks: list[Json], unnumbered: Collection[str]) -> list[str]:
        """Words such as "Table 2" that were typed, and so keep a number that its item has lost.

        Any number may mean an item of a kind that is ``unnumbered``.
        """
        numbers = {(item.kind, item.number) for item in self._items}
        mentions = []
        for paragraph in trees.elements(blocks, "Para", "Plain"):
            for mention in _MENTION.finditer(text_of(paragraph)):
                kind = _KIND_OF_WORD.get(mention["word"].lower())
                if kind in unnumbered or (kind, mention["number"]) in numbers:
                    mentions.append(" ".join(mention[0].split()))
        return list(dict.fromkeys(mentions))

    def _join(self, caption: Json, run: list[Json]) -> None:
        """A caption with nothing beside it stays as the paragraph that it was."""
        at = next(at for at, block in enumerate(run) if block is caption)
        places = _places_beside(run, at)
        if not places:
            return
        place = places[0]
        if len(places) > 1 and self._are_above[_kind_of(run[places[1]])]:
            place = places[1]
        kind = _kind_of(run[place])
        opening = _opening(caption)
        number = opening["number"] if opening else ""
        item = _Item(f"{self._prefix}item-{len(self._items) + 1}", kind, number)
        self._items.append(item)
        for span in trees.elements(caption, "Span"):
            self._by_bookmark[span["c"][0][0]] = item
        shown = trees.without_first(caption["c"], opening.end() if opening else 0)
        if kind == "Table":
            run[place]["c"][:2] = [trees.attributes(item.label), [None, [element("Plain", shown)]]]
        else:
            run[place] = trees.figure(item.label, shown, _pictures_in(run[place]))
        del run[at]


def _is_caption(block: Json) -> bool:
    return block["t"] in ("Para", "Plain") and text_of(block).endswith(CAPTION_MARK)


def _opening(caption: Json) -> re.Match[str] | None:
    """The name and number with which a caption starts, if it does."""
    opening = _OPENING.match(text_of(caption).removesuffix(CAPTION_MARK))
    return opening if opening and opening["word"].lower() in _KIND_OF_WORD else None


def _apart_from_its_pictures(block: Json) -> Iterator[Json]:
    """LibreOffice puts a picture at the start of its caption's own paragraph."""
    if _is_caption(block):
        pictures = re.match(rf"(\s*{OBJECT_MARK.pattern})+\s*", text_of(block))
        if pictures:
            yield element("Para", trees.words(pictures[0].strip()))
            block = element("Para", trees.without_first(block["c"], pictures.end()))
        if not text_of(block).removesuffix(CAPTION_MARK).strip():
            return
    yield block


def _kind_of(block: Json) -> str:
    """Table or Figure, if a block could take a caption as one. People lay out panels in a table."""
    if block["t"] == "Table":
        _, (_, caption), _, *rows = block["c"]
        if caption:
            return ""
        paragraphs = list(trees.elements(rows, "Para", "Plain"))
    elif block["t"] in ("Para", "Plain"):
        paragraphs = [block]
    else:
        return ""
    text = "".join(map(text_of, paragraphs))
    if OBJECT_MARK.search(text) and not OBJECT_MARK.sub("", text).strip():
        return "Figure"
    return "Table" if block["t"] == "Table" else ""


def _pictures_in(block: Json) -> list[Json]:
    return list(trees.elements(block, "Para", "Plain"))


def _places_beside(run: list[Json], at: int) -> list[int]:
    """The places, before a caption and after it, of the blocks that it could belong to."""
    opening = _opening(run[at])
    kinds = [_KIND_OF_WORD[opening["word"].lower()]] if opening else ["Table", "Figure"]
    places = []
    for side in (range(at - 1, -1, -1), range(at + 1, len(run))):
        nearest = next((place for place in side if not _is_blank(run[place])), None)
        if nearest is not None and _kind_of(run[nearest]) in kinds:
            places.append(nearest)
    fewest_lines = min((abs(place - at) for place in places), default=0)
    return [place for place in places if abs(place - at) == fewest_lines]


def _is_blank(block: Json) -> bool:
    return block["t"] in ("Para", "Plain") and not text_of(block).strip()


def _habits(runs: list[list[Json]]) -> dict[str, bool]:
    """Whether this writer puts captions of each kind above, to judge by those that are clear."""
    above: Counter[str] = Counter()
    for run in runs:
        for at, block in enumerate(run):
            places = _places_beside(run, at) if _is_caption(block) else []
            if len(places) == 1:
                above[_kind_of(run[places[0]])] += 1 if places[0] > at else -1
    return {"Table": above["Table"] >= 0, "Figure": above["Figure"] > 0}
