"""records/index.html: every year and version, and the limits over time."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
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
from tacbook.errors import BuildError, InputError
from tacbook.records import sign_offs
from tacbook.records.stock_table import stocks_in, years_of
from tacbook.report.front_matter import SHORT_FINGERPRINT
from tacbook.report.plots.history_plot import LimitByYear, history_svg
from tacbook.years import record, record_folders
from tacbook.years.ledger.entries import ILLUSTRATIVE
from tacbook.years.ledger.past import Past
from tacbook.years.record import Record

INDEX = "index.html"
_SIGNATURE = b'<meta name="generator" content="tacbook">'
_FORMS = {
    "Paper": "paper/tac-*.pdf",
    "HTML": "html/index.html",
    "PDF": "tac-*.pdf",
    "Word": "tac-*.docx",
    "Workbook": "tac-*.xlsx",
    "R": "tac-*.R",
    "JSON": "results.json",
}


def has_index(root: Path) -> bool:
    """Whether a folder has an index that tacbook wrote."""
    return (root / INDEX).is_file() and _SIGNATURE in (root / INDEX).read_bytes()


def write_index(root: Path, warn: Progress) -> None:
    """Write the index of a folder of records, unless a file of the user's own is in its place."""
    target = root / INDEX
    if target.exists() and not has_index(root):
        warn(f"warning: {target} was not written by tacbook, so it is left as it is")
        return
    listed = None
    # Another command may finish meanwhile, and its index must not be replaced by an older one.
    bags = _every_bag(root)
    while bags != listed:
        with replacing(target) as file:
            file.write(_page(root).encode())
        listed = bags
        bags = _every_bag(root)


@contextmanager
def indexing_after(finished: Path, root: Path) -> Iterator[None]:
    """Make a failure to write the index say that the ``finished`` bag is complete all the same."""
    try:
        yield
    except (OSError, BuildError) as error:
        raise BuildError(
            f"{finished} is complete, but {root / INDEX} could not be written "
            f"({getattr(error, 'strerror', error)}); run the command again to write it"
        ) from error


def _every_bag(root: Path) -> list[Path]:
    return [*_every_version(root), *_every_sign_off(root)]


def _every_sign_off(root: Path) -> list[Path]:
    return list(sign_offs.sign_offs_under(root, depth=2))


def _every_version(root: Path) -> list[Path]:
    return [
        path
        for name in record_folders.names_in(root)
        for path in record_folders.versions(name).values()
    ]


def _page(root: Path) -> str:
    records, damaged = [], []
    for folder in _every_version(root):
        try:
            records.append(record.open_trusted(folder))
        except InputError:
            damaged.append(f"{folder.parent.name}/{folder.name}")
    sound = {each.folder: each for each in records}
    latest = [each for each in Past(root).recorded if each.path in sound]
    real = [each for each in latest if each.status != ILLUSTRATIVE]
    stocks = stocks_in(real or latest)
    is_season = all(sound[each.path].results.season for each in real or latest)
    panels = []
    for stock in stocks:
        limits = [(year, limit) for year, (_, limit) in stock.years.items()]
        panels.append(LimitByYear(stock.title, limits, {}))
    svg = history_svg(panels) if panels else ""
    records.sort(
        key=lambda each: (-each.results.year, each.folder.parent, -each.description.version)
    )
    current = {each.path for each in latest}
    template = Template((resources.BOOK / "records" / INDEX).read_text("utf-8"), autoescape=True)
    page: str = template.render(
        stocks=stocks,
        years=years_of(stocks, is_season),
        entries=[_row(each, each.folder in current) for each in records],
        damaged=damaged,
        strays=[
            folder.relative_to(root).as_posix()
            for folder in _every_sign_off(root)
            if sign_offs.version_of(folder) is None
        ],
        plot=svg[svg.find("<svg") :],
        are_illustrative=not real,
        has_illustrative=len(real) < len(latest),
    )
    return page


def _row(version: Record, is_latest: bool) -> dict[str, Any]:
    """What the page shows of one version."""
    root, payload = version.folder.parent.parent, version.folder / bag.PAYLOAD
    files = {name: next(payload.glob(pattern), None) for name, pattern in _FORMS.items()}
    return {
        "year": version.results.year,
        "name": f"{version.folder.parent.name}/{version.folder.name}",
        "status": version.results.status,
        "is_latest": is_latest,
        "reason": version.description.reason,
        "fingerprint": version.description.fingerprint[:SHORT_FINGERPRINT],
        "links": {name: quote(f.relative_to(root).as_posix()) for name, f in files.items() if f},
        "limits": list(_limits(version)),
        "sign_offs": list(_sign_offs(version.folder)),
    }


def _sign_offs(version: Path) -> Iterator[dict[str, Any]]:
    """What the page shows of each sign-off. One that does not hold has only its folder's name."""
    found = sign_offs.sign_offs_of(version)
    is_whole = bool(found) and _is_whole(version)
    for sign_off in found:
        address = f"{version.parent.name}/{sign_off.folder.name}"
        said = sign_off.statement
        if said and is_whole and not sign_off.faults:
            files = [(file.name, quote(f"{address}/{file.place}")) for file in said.files]
            yield {"by": said.by, "date": said.date, "note": said.note, "files": files}
        else:
            yield {"unsound": address}


def _is_whole(version: Path) -> bool:
    try:
        return not bag.faults(version)
    except InputError:
        return False


def _limits(version: Record) -> Iterator[tuple[str, str, str]]:
    """Each limit's name, the procedure's figure and any that the working group set."""
    sections = version.results.procedures
    uses: Counter[str | None] = Counter()
    for stored in sections.values():
        uses.update(stored.names.get(limit) for limit in stored.limits)
    for section, stored in sections.items():
        whose = stored.title
        if not whose and any(uses[stored.names.get(limit)] > 1 for limit in stored.limits):
            whose = capitalised(section.replace("_", " "))
        decimals = version.rule_summary(section).decimals
        for limit, value in stored.limits.items():
            name = stored.names.get(limit, limit)
            places, unit = decimals.get(limit, 0), stored.units.get(limit, "")
            by_rule = _shown(value, places, unit)
            by_group = _shown(stored.decided.get(limit), places, unit)
            yield f"{whose}: {name}" if whose else name, by_rule, by_group


def _shown(figure: float | None, decimals: int, unit: str) -> str:
    return "" if figure is None else with_unit(grouped(stored_figure(figure, decimals)), unit)
