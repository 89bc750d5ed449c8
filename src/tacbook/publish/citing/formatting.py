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


class Cited(NamedTuple):
    """A work's key, with any words to go before and after it."""

    key: str
    before: str = ""
    after: str = ""


class Citation(NamedTuple):
    """``mode`` is citeproc's word for (Elm, 2028), for Elm (2028) or for (2028)."""

    works: tuple[Cited, ...]
    mode: Literal["NormalCitation", "AuthorInText", "SuppressAuthor"]


class Formatted(NamedTuple):
    """pandoc's words for each citation, and for each work by its key, in the list's order."""

    citations: dict[Citation, list[Json]]
    works: dict[str, list[Json]]


def formatted(citations: Iterable[Citation], works: Mapping[str, Work]) -> Formatted:
    """All together, since 2029a and 2029b depend on what else is cited."""
    distinct = list(dict.fromkeys(citations))
    distinct += [Citation((Cited(key),), "NormalCitation") for key in works]
    references = [
        element("MetaMap", {**work.fields, "id": element("MetaString", key)})
        for key, work in works.items()
    ]
    metadata = {
        "references": element("MetaList", references),
        "link-citations": element("MetaBool", True),
    }
    blocks = [element("Para", [_cite(each)]) for each in distinct]
    tree = pandoc.convert(blocks, "--to=json", "--citeproc", f"--csl={_STYLE}", metadata=metadata)
    *paragraphs, listing = json.loads(tree)["blocks"]
    return Formatted(
        {citation: each["c"] for citation, each in zip(distinct, paragraphs, strict=True)},
        {
            attributes[0].removeprefix("ref-"): content[0]["c"]
            for attributes, content in (each["c"] for each in listing["c"][1])
        },
    )


def _cite(citation: Citation) -> Json:
    def words(text: str) -> Sequence[Json]:
        return [element("Str", text)] if text else []

    works = [
        {
            "citationId": each.key,
            "citationPrefix": words(each.before),
            "citationSuffix": words(each.after and f", {each.after}"),
            "citationMode": {"t": citation.mode},
            "citationNoteNum": 0,
            "citationHash": 0,
        }
        for each in citation.works
    ]
    return element("Cite", works, [])
