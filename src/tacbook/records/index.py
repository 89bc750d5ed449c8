"""records/index.html: every year and version, and the limits over time."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Template

from tacbook.base import bag, resources
from tacbook.base.folders import replacing
from tacbook.base.progress import Progress
from tacbook.equations.amounts import stored_figure, with_unit
from tacbook.equations.rounding import grouped
from tacbook.errors import InputError
from tacbook.records import record
from tacbook.records.earlier_years import ILLUSTRATIVE
from tacbook.records.record import Record
from tacbook.report.front_matter import SHORT_FINGERPRINT
from tacbook.report.plots.history_plot import history_svg
from tacbook.years import record_folders

INDEX = "index.html"
_SIGNATURE = b'<meta name="generator" content="tacbook">'
_FORMS = {
    "HTML": "html/index.html",
    "PDF": "tac-*.pdf",
    "Word": "tac-*.docx",
    "Workbook": "tac-*.xlsx",
    "R": "tac-*.R",
    "JSON": "results.json",
}


def write_index(root: Path, warn: Progress) -> None:
    target = root / INDEX
    if target.exists() and _SIGNATURE not in target.read_bytes():
        warn(f"warning: {target} was not written by tacbook, so it is left as it is")
        return
    listed = None
    # Another archive may finish meanwhile, and its index must not be replaced by an older one.
    while listed != (listed := _every_version(root)):
        with replacing(target) as file:
            file.write(_page(listed).encode())


def _every_version(root: Path) -> list[Path]:
    return [
        path
        for name in record_folders.names_in(root)
        for path in record_folders.versions(name).values()
    ]


def _page(folders: list[Path]) -> str:
    records, damaged = [], []
    for folder in folders:
        try:
            records.append(record.open_trusted(folder))
        except InputError:
            damaged.append(f"{folder.parent.name}/{folder.name}")
    latest = {
        e.folder.parent: e for e in sorted(records, key=lambda e: e.description.version)
    }.values()
    outcomes = [outcome for each in latest for outcome in each.results.outcomes(each.title)]
    real = [outcome for outcome in outcomes if outcome.status != ILLUSTRATIVE]
    plotted = [outcome for outcome in real or outcomes if any(outcome.tacs())]
    titles = {
        stock: title
        for each in latest
        for outcome in each.results.outcomes(each.title)
        for stock, title in outcome.titles(each.results.procedures[outcome.procedure].names).items()
    }
    svg = history_svg(plotted, titles) if plotted else ""
    records.sort(
        key=lambda each: (-each.results.year, each.folder.parent, -each.description.version)
    )
    template = Template((resources.BOOK / "records" / INDEX).read_text("utf-8"), autoescape=True)
    page: str = template.render(
        entries=[_entry(each, each in latest) for each in records],
        damaged=damaged,
        plot=svg[svg.find("<svg") :],
        plot_is_illustrative=not real,
    )
    return page


def _entry(found: Record, is_latest: bool) -> dict[str, Any]:
    root, payload = found.folder.parent.parent, found.folder / bag.PAYLOAD
    files = {name: next(payload.glob(pattern), None) for name, pattern in _FORMS.items()}
    return {
        "year": found.results.year,
        "name": f"{found.folder.parent.name}/{found.folder.name}",
        "status": found.results.status,
        "is_latest": is_latest,
        "reason": found.description.reason,
        "fingerprint": found.description.fingerprint[:SHORT_FINGERPRINT],
        "links": {name: quote(f.relative_to(root).as_posix()) for name, f in files.items() if f},
        "limits": list(_limits(found)),
    }


def _limits(found: Record) -> Iterator[tuple[str, str, str]]:
    """Each limit's name, the procedure's figure and the working group's."""
    for outcome in found.results.outcomes(found.title):
        procedure, decimals = found.results.procedures[outcome.procedure], outcome.summary.decimals
        names, units = procedure.names, procedure.units
        for limit, value in outcome.limits.items():
            own, decided = (
                ""
                if v is None
                else with_unit(
                    grouped(stored_figure(v, decimals.get(limit, 0))), units.get(limit, "")
                )
                for v in (value, outcome.decided.get(limit))
            )
            yield names.get(limit, limit), own, decided
