"""records/index.html: every year and version, and the limits over time."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Template

from tacbook.base import bag, resources
from tacbook.base.folders import replacing
from tacbook.base.progress import Progress
from tacbook.base.words import capitalised
from tacbook.equations.amounts import stored_figure, with_unit
from tacbook.equations.rounding import grouped
from tacbook.errors import InputError
from tacbook.records.stock_table import stocks_in, years_of
from tacbook.report.front_matter import SHORT_FINGERPRINT
from tacbook.report.plots.history_plot import LimitByYear, history_svg
from tacbook.years import record, record_folders
from tacbook.years.ledger.entries import ILLUSTRATIVE
from tacbook.years.ledger.past import Past
from tacbook.years.record import Record
from tacbook.years.rule_summary import RuleSummary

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
            file.write(_page(root).encode())


def _every_version(root: Path) -> list[Path]:
    return [
        path
        for name in record_folders.names_in(root)
        for path in record_folders.versions(name).values()
    ]


def _page(root: Path) -> str:
    past, records, damaged = Past(root), [], []
    for folder in _every_version(root):
        try:
            records.append(record.open_trusted(folder))
        except InputError:
            damaged.append(f"{folder.parent.name}/{folder.name}")
    sound = {each.folder: each for each in records}
    latest = [each for each in past.recorded if each.path in sound]
    real = [each for each in latest if each.status != ILLUSTRATIVE]
    stocks = stocks_in(real or latest)
    is_season = all(sound[each.path].results.season for each in real or latest)
    panels = [
        LimitByYear(stock.title, [(year, limit) for year, (_, limit) in stock.years.items()], {})
        for stock in stocks
    ]
    svg = history_svg(panels) if panels else ""
    records.sort(
        key=lambda each: (-each.results.year, each.folder.parent, -each.description.version)
    )
    current = {each.path for each in latest}
    template = Template((resources.BOOK / "records" / INDEX).read_text("utf-8"), autoescape=True)
    page: str = template.render(
        stocks=stocks,
        years=years_of(stocks, is_season),
        entries=[_entry(each, each.folder in current) for each in records],
        damaged=damaged,
        plot=svg[svg.find("<svg") :],
        are_illustrative=not real,
        has_illustrative=len(real) < len(latest),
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
    sections = found.results.procedures
    repeats = Counter(each.names.get(limit) for each in sections.values() for limit in each.limits)
    for section, stored in sections.items():
        rule = found.results.rules.get(section) or RuleSummary.of_built_in(section)
        is_unclear = any(repeats[stored.names.get(limit)] > 1 for limit in stored.limits)
        whose = stored.title or (capitalised(section.replace("_", " ")) if is_unclear else "")
        for limit, value in stored.limits.items():
            name = stored.names.get(limit, limit)
            figures = [
                with_unit(
                    grouped(stored_figure(each, rule.decimals.get(limit, 0))),
                    stored.units.get(limit, ""),
                )
                for each in (value, stored.decided.get(limit))
                if each is not None
            ]
            yield f"{whose}: {name}" if whose else name, figures[0], "".join(figures[1:])
