"""Citations and the list of works, as pandoc's citeproc words them."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from tacbook.base import resources
from tacbook.publish import pandoc
from tacbook.publish.citing.library import Work
from tacbook.publish.pandoc import Json, element

_STYLE = resources.BOOK / "references.csl"
LINK_TO_WORK = "#ref-"


class CitedWork(NamedTuple):
    """A work's key, with any words to go before and after it."""

    key: str
    before: str = ""
    after: str = ""


class WorkCitation(NamedTuple):
    """``mode`` is citeproc's word for (Elm, 2028), for Elm (2028) or for (2028)."""

    works: tuple[CitedWork, ...]
    mode: Literal["NormalCitation", "AuthorInText", "SuppressAuthor"]


class Formatted(NamedTuple):
    """pandoc's words for each citation, and for each work by its key, in the list's order."""

    citations: dict[WorkCitation, list[Json]]
    works: dict[str, list[Json]]


def formatted(citations: Iterable[WorkCitation], works: Mapping[str, Work]) -> Formatted:
    """Word all the citations together, since 2029a and 2029b depend on what else is cited."""
    distinct = list(dict.fromkeys(citations))
    distinct += [WorkCitation((CitedWork(key),), "NormalCitation") for key in works]
    references = [
        element("MetaMap", {**work.fields, "id": element("MetaString", key)})
        for key, work in works.items()
    ]
    metadata = {
        "references": element("MetaList", references),
        "link-citations": element("MetaBool", True),
    }
    blocks = [element("Para", [_cite(citation)]) for citation in distinct]
    tree = pandoc.convert(blocks, "--to=json", "--citeproc", f"--csl={_STYLE}", metadata=metadata)
    *paragraphs, listing = json.loads(tree)["blocks"]
    # In pandoc's tree, "c" is an element's content. A Div's is its attributes and its blocks.
    worded = Formatted({}, {})
    for citation, paragraph in zip(distinct, paragraphs, strict=True):
        worded.citations[citation] = paragraph["c"]
    _, entries = listing["c"]
    for entry in entries:
        attributes, content = entry["c"]
        key = attributes[0].removeprefix("ref-")
        worded.works[key] = content[0]["c"]
    return worded


def _cite(citation: WorkCitation) -> Json:
    def words(text: str) -> Sequence[Json]:
        return [element("Str", text)] if text else []

    works = [
        {
            "citationId": work.key,
            "citationPrefix": words(work.before),
            "citationSuffix": words(f", {work.after}") if work.after else [],
            "citationMode": {"t": citation.mode},
            "citationNoteNum": 0,
            "citationHash": 0,
        }
        for work in citation.works
    ]
    return element("Cite", works, [])
