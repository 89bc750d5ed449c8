"""A report's citations, from when they are read until they are written."""

from collections.abc import Mapping

from tacbook.publish.citing.formatting import Formatted, WorkCitation
from tacbook.publish.citing.library import Work


class Citing:
    """``lists`` says which works each page lists: all, those cited, or those of that page."""

    def __init__(self, library: Mapping[str, Work]) -> None:
        self.library = library
        self.by_page: dict[str, list[WorkCitation]] = {}
        self.lists: dict[str, str] = {}
        self.formatted = Formatted({}, {})

    def keys_on(self, *pages: str) -> set[str]:
        """The keys of the works that these pages cite."""
        keys: set[str] = set()
        for page in pages:
            for citation in self.by_page.get(page, []):
                keys.update(work.key for work in citation.works)
        return keys

    def listed_on(self, page: str) -> list[str]:
        """The keys of the works in this page's list, in the list's order."""
        cited = self.keys_on(page) if self.lists[page] == "page" else self.formatted.works
        return [key for key in self.formatted.works if key in cited]

    def id_of(self, key: str) -> str:
        return f"work-{list(self.formatted.works).index(key) + 1}"
