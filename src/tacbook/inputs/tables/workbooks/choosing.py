"""Which kind of workbook a file is, and which of its sheets has the table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

from tacbook.base.words import listed
from tacbook.errors import Finding, InputError, quoted, refused
from tacbook.inputs.checks import as_key
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.grids import (
    CellGrid,
    Concealed,
    find_header,
    header_name,
    nearest_header,
    not_a_table,
)
from tacbook.inputs.tables.source import TableSource, workbook_kind
from tacbook.inputs.tables.unread import some_of
from tacbook.inputs.tables.workbooks.remembering import remembered
from tacbook.inputs.tables.workbooks.sheets import Book, Sheet, damage_refused, open_zip

_MOST_SHEETS = 200
_MOST_SHEETS_NAMED = 5
_MANIFEST = "META-INF/manifest.xml"
# By a part that each has, in a zip file or in Office's older container.
_ZIP_KINDS = {
    "word/": "a Word document",
    "ppt/": "a PowerPoint file",
    "xl/workbook.bin": "a binary .xlsb workbook",
    "Index/": "a Numbers document",
    "content.xml": "an OpenDocument file, but no spreadsheet",
}
_OFFICE_KINDS = {"EncryptedPackage": "locked with a password", "WordDocument": "a Word document"}


def _open(source: TableSource) -> Book:
    """Open a workbook with the library for its kind. Each is slow to load, so is imported late."""
    kind = workbook_kind(source.content)
    if kind == "xls":
        for part, what in _OFFICE_KINDS.items():
            if part.encode("utf-16-le") + b"\0\0" in source.content:
                raise not_a_table(source, what)
        from tacbook.inputs.tables.workbooks import xls

        return xls.open_book(source)
    archive = open_zip(source)
    names = archive.namelist()
    if "content.xml" in names and b"spreadsheet" in archive.read("mimetype"):
        if _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
            raise not_a_table(source, "locked with a password")
        from tacbook.inputs.tables.workbooks import ods

        return ods.open_book(source, archive)
    if not any(
        name.startswith("xl/") and name.endswith(".xml") and "workbook" in name for name in names
    ):
        raise not_a_table(source, _kind_of_zip(names))
    from tacbook.inputs.tables.workbooks import xlsx

    return xlsx.open_book(source, archive)


def _open_once(source: TableSource, books: dict[str, Book]) -> Book:
    if source.name not in books:
        books[source.name] = remembered(_open(source))
    return books[source.name]


def _kind_of_zip(names: list[str]) -> str:
    """Words for what a zip file is, if it is no workbook, from the names of its parts."""
    for part, what in _ZIP_KINDS.items():
        if any(name.startswith(part) for name in names):
            return what
    return "a zip file with no workbook in it"


def workbook_grid(
    source: TableSource, known: Collection[str], needed: Sequence[str] = ()
) -> CellGrid:
    """The grid of the sheet that is named, or else of the visible one with the most headers.

    ``needed`` has any headers that the user named. A slip in one may be why no sheet stands out.
    """
    with damage_refused(source):
        book = _open(source) if source.books is None else _open_once(source, source.books)
    if len(book.sheets) > _MOST_SHEETS:
        raise refused(source.name, f"has more than the limit of {_MOST_SHEETS} sheets")
    # Records of the first format read hidden sheets, and count all dates from 1900.
    is_first_format = source.from_format == 1
    days_ahead = 0 if is_first_format else book.days_ahead

    def grid_of(sheet: Sheet) -> CellGrid:
        concealed = Concealed()
        grid = find_header(sheet.rows(concealed), known)
        return replace(grid, concealed=concealed, days_ahead=days_ahead)

    if source.sheet is not None:
        return grid_of(_named(source, book.sheets))
    candidates = [sheet for sheet in book.sheets if is_first_format or not sheet.is_hidden]
    grids = {sheet.title: grid_of(sheet) for sheet in candidates}
    most = max((grid.matches for grid in grids.values()), default=0)
    hidden = [sheet for sheet in book.sheets if sheet.title not in grids]
    if most == 0:
        fitting = [sheet.title for sheet in hidden if grid_of(sheet).matches]
        if fitting:
            raise _only_on_hidden(source, "the columns", fitting[0])
        if grids:
            return next(iter(grids.values()))
        return find_header(iter(()), known)

    best = [title for title, grid in grids.items() if grid.matches == most]
    if len(best) > 1:
        for header in needed:
            if not any(header_name(header) in grid.headers for grid in grids.values()):
                unseen = {sheet.title: grid_of(sheet) for sheet in hidden}
                raise _on_no_sheet(source, header, grids, unseen)
        sheets = listed([quoted(title) for title in best])
        fit = "each have only one of the expected columns" if most == 1 < len(known) else "all fit"
        raise refused(source.name, f"the sheets {sheets} {fit}; name one with {source.sheet_key}")
    doubts = []
    for title, grid in grids.items():
        if grid.matches == most - 1 and grid.matches >= 2:
            doubts.append(_rival(source, best[0], title))
    return replace(grids[best[0]], doubts=tuple(doubts))


def _only_on_hidden(source: TableSource, columns: str, sheet: str) -> InputError:
    message = f"has {columns} only on the hidden sheet {quoted(sheet)}"
    return refused(source.name, f"{message}; to read it, name it with {source.sheet_key}")


def _on_no_sheet(
    source: TableSource, header: str, grids: Mapping[str, CellGrid], hidden: Mapping[str, CellGrid]
) -> InputError:
    """The error for a header that none of the visible sheets has. The grids are by sheet."""
    for title, grid in hidden.items():
        if header_name(header) in grid.headers:
            return _only_on_hidden(source, f"the column {quoted(header)}", title)
    tables = {title: grid.typed for title, grid in grids.items() if grid.matches}
    if guess := nearest_header(header, chain(*tables.values())):
        sheets = [quoted(title) for title, typed in tables.items() if guess in typed]
        hint = f"did you mean {quoted(guess)}, on the sheet {listed(sheets, 'or')}?"
    else:
        hint = "; ".join(
            f"{quoted(title)} has {some_of([cell for cell in typed if cell])}"
            for title, typed in islice(tables.items(), _MOST_SHEETS_NAMED)
        )
    return refused(source.name, f"no sheet has the column {quoted(header)}; {hint}")


def _rival(source: TableSource, chosen: str, other: str) -> Finding:
    message = (
        f"was read, but the sheet {quoted(other)} has all but one of the same columns; name the "
        f"one that is meant with {source.sheet_key}"
    )
    problem = Finding(source.name, message, None, f"sheet {quoted(chosen)}")
    return problem.as_doubt(as_key("sheet", chosen)).read_as("one of two similar tables is used")


def _named(source: TableSource, sheets: list[Sheet]) -> Sheet:
    """The sheet that the user named, in any case or spacing if only one then fits."""
    exactly = [sheet for sheet in sheets if sheet.title == source.sheet]
    loosely = [sheet for sheet in sheets if canonical(sheet.title) == canonical(source.sheet or "")]
    if exactly:
        return exactly[0]
    if len(loosely) == 1:
        return loosely[0]
    titles = listed([quoted(sheet.title) for sheet in sheets])
    raise refused(source.name, f"has no sheet {quoted(source.sheet)}, only {titles}")
