"""What the extension knows of the report that Sphinx is building."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from docutils import nodes
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment

from tacbook.base.progress import Progress, quietly
from tacbook.publish.citing.citing import Citing
from tacbook.publish.maths import Translated, TypedAt
from tacbook.publish.pages.book import BookPage
from tacbook.publish.pandoc import TexFormula


class LinkTarget(NamedTuple):
    """What a link may lead to. ``kind`` is Table, Figure or Equation, if it has a ``number``."""

    page: str
    id: str
    kind: str = ""
    number: str = ""
    caption: str = ""

    @property
    def name(self) -> str:
        return f"({self.number})" if self.kind == "Equation" else f"{self.kind}\u00a0{self.number}"


class Report(Domain):
    """A domain is where Sphinx lets an extension keep what it knows of the whole book."""

    name = "report"
    label = "Report"

    def __init__(self, env: BuildEnvironment) -> None:
        super().__init__(env)
        # Whoever builds the report gives these.
        self.entries: Mapping[str, BookPage] = {}
        self.is_paper = False
        self.header = ""
        self.italics: Sequence[str] = ()
        self.citing = Citing({})
        self.warn: Progress = quietly
        # The extension gathers these. A target goes by tacbook's label or by the analyst's name.
        self.by_label: defaultdict[str, list[LinkTarget]] = defaultdict(list)
        self.by_name: dict[str, LinkTarget] = {}
        self.by_page_and_id: dict[tuple[str, str], LinkTarget] = {}
        self.counts: Counter[tuple[str, str]] = Counter()
        self.formulas: dict[TexFormula, TypedAt] = {}
        self.mathml: Translated = {}

    def place_of(self, page: str, node: nodes.Node | None) -> str:
        """Where a node was typed, as a message names it."""
        while node is not None and not node.line:
            node = node.parent
        entry = self.entries.get(page)
        if entry is None:
            return page
        return entry.place(None if node is None else node.line)

    def next_number(self, page: str, kind: str) -> str:
        """A report numbers its items within each page, as 2.1, and a paper straight through."""
        within = "" if self.is_paper else f"{self.page_order().index(page) + 1}."
        self.counts[within, kind] += 1
        return f"{within}{self.counts[within, kind]}"

    def page_order(self) -> list[str]:
        """The names of the pages, in the order of the table of contents."""
        site = self.env.config.external_site_map
        files = [site.root.docname, *site.root.child_files()]
        return [file if file in self.env.found_docs else file.rpartition(".")[0] for file in files]


def report_of(env: BuildEnvironment) -> Report:
    report = env.get_domain(Report.name)
    assert isinstance(report, Report)
    return report
