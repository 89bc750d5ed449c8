"""A year's short paper, apart from what its notebooks give."""

from collections.abc import Mapping
from dataclasses import replace

from tacbook.publish.documents.title_page import TitlePage
from tacbook.publish.workspace import layout
from tacbook.publish.workspace.document import Paper
from tacbook.publish.workspace.own_sources import OwnSources
from tacbook.report import front_matter
from tacbook.report.elements.blocks import as_myst
from tacbook.report.paper import abbreviations, limits
from tacbook.years.results import Results


def paper_of(
    results: Results, report_title: TitlePage, of_report: Mapping[str, str], own: OwnSources
) -> Paper:
    """``of_report`` has the MyST of the report's fixed pages, some of which the paper shares."""
    version = results.edition.version
    particulars = {
        name: report_title.particulars.get(name, "") for name in ("Document", "Date", "Status")
    }
    title = replace(
        report_title,
        particulars=particulars,
        edition=f"Version {version.number}" if version else "",
    )
    stated = replace(own.stated, appendices=())  # which the paper does not have
    has_citations = replace(own, stated=stated).needs_a_list_of_works(
        results.year_file.notebooks.values()
    )
    contents = {
        **title.contents(),
        "versions": as_myst(front_matter.reason_for_version(results)),
        "notices": as_myst(front_matter.status_notices(results, "paper")),
        "opening": as_myst([limits.opening(results)]),
        "limits": as_myst(limits.first_page_blocks(results)),
        "references": of_report["references"],
        "has_citations": "yes" if has_citations else "",
        "year": str(results.year_name),
        "fingerprint": results.year_file.fingerprint[: front_matter.SHORT_FINGERPRINT],
    }
    by_section = {
        name: as_myst(limits.section_blocks(results, calculation))
        for name, calculation in results.calculations.items()
    }
    known = abbreviations.glossary(each.procedure for each in results.calculations.values())
    return Paper(layout.paper_stem(results.year), title.details(), contents, by_section, known)
