"""What any document says of itself on its first page, in its margins and at its end."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import version

from tacbook.publish.workspace import own_sources
from tacbook.report import front_matter
from tacbook.report.elements.markup import text
from tacbook.version import __version__
from tacbook.years.document import FrontMatter

_PACKAGES = ("numpy", "matplotlib", "papermill", "jupyter-book", "pypandoc-binary", "typst")


@dataclass(frozen=True)
class TitlePage:
    """``edition`` is for the footer, and ``mark`` says that it is a draft or illustrative.

    Any of the ``particulars`` that has no words is left out.
    """

    title: str
    running_title: str
    particulars: Mapping[str, str]
    edition: str
    mark: str = ""
    stated: FrontMatter = field(default_factory=FrontMatter)

    def details(self) -> dict[str, str]:
        """Plain text for the headers, footers and properties of the printed forms."""
        return {
            "title": self.title,
            "running_title": self.running_title,
            "author": ", ".join(self.stated.authors),
            "header": self.stated.header,
            "paper": self.stated.paper,
            "number": self.stated.number,
            "mark": self.mark,
            "edition": self.edition,
        }

    def contents(self) -> dict[str, str]:
        """MyST for the placeholders that the fixed pages of every document have."""
        particulars = [(name, words) for name, words in self.particulars.items() if words]
        return {
            "logo": own_sources.logo_name(self.stated),
            "organisation": text(self.stated.organisation),
            "title": text(self.title),
            "authors": text(", ".join(self.stated.authors)),
            "affiliations": text("; ".join(self.stated.affiliations)),
            "acknowledgements": text(self.stated.acknowledgements),
            "particulars": front_matter.in_a_line(particulars),
            "versions": "",
            "own_summary": own_sources.SUMMARY if self.stated.summary else "",
            "version": __version__,
            "packages": ", ".join(f"{name} {version(name)}" for name in _PACKAGES),
        }
