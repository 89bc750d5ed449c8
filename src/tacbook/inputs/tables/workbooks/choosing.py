"""Which kind of workbook a file is, and which of its sheets has the table."""

from collections.abc import Collection
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.errors import Problem, quoted, refused
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.grids import Concealed, Grid, find_header, not_a_table
from tacbook.inputs.tables.source import TableSource, workbook_kind
from tacbook.inputs.tables.workbooks.sheets import Book, Sheet, damage_refused, open_zip

_MOST_SHEETS = 200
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
    """Each library is slow to load."""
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
        kinds = (what for part, what in _ZIP_KINDS.items() for n in names if n.startswith(part))
        raise not_a_table(source, next(kinds, "a zip file with no workbook in it"))
    from tacbook.inputs.tables.workbooks import xlsx

    return xlsx.open_book(source, archive)


def workbook_grid(source: TableSource, known: Collection[str]) -> Grid:
    """A hidden sheet is read only if it is named."""
    with damage_refused(source):
        book = _open(source)
    if len(book.sheets) > _MOST_SHEETS:
        raise refused(source.name, f"has more than the limit of {_MOST_SHEETS} sheets")

    def grid_of(sheet: Sheet) -> Grid:
        concealed, days_ahead = Concealed(), 0 if source.from_format == 1 else book.days_ahead
        grid = find_header(sheet.rows(concealed), known)
        return replace(grid, concealed=concealed, days_ahead=days_ahead)

    if source.sheet is not None:
        return grid_of(_named(source, book.sheets))
    grids = {s.title: grid_of(s) for s in book.sheets if source.from_format == 1 or not s.is_hidden}
    most = max((grid.matches for grid in grids.values()), default=0)
    best = [title for title, grid in grids.items() if grid.matches == most]
    if not most:
        if hidden := [s.title for s in book.sheets if s.title not in grids and grid_of(s).matches]:
            message = f"has the columns only on the hidden sheet {quoted(hidden[0])}"
            raise refused(source.name, f"{message}; to read it, name it with sheet: or --sheet")
        return next(iter(grids.values()), find_header(iter(()), known))
    if len(best) > 1:
        sheets = listed(list(map(quoted, best)))
        raise refused(source.name, f"the sheets {sheets} all fit; name one with sheet: or --sheet")
    rivals = [t for t, grid in grids.items() if max(most - 1, 2) == grid.matches < most]
    doubts = tuple(_rival(source, best[0], each) for each in rivals)
    return replace(grids[best[0]], doubts=doubts)


def _rival(source: TableSource, chosen: str, other: str) -> Doubt:
    message = (
        f"was read, but the sheet {quoted(other)} has all but one of the same columns; name the "
        "one that is meant with sheet: or --sheet"
    )
    problem = Problem(source.name, message, None, f"sheet {quoted(chosen)}")
    return Doubt(as_key("sheet", chosen), problem)


def _named(source: TableSource, sheets: list[Sheet]) -> Sheet:
    exactly = [each for each in sheets if each.title == source.sheet]
    loosely = [each for each in sheets if canonical(each.title) == canonical(source.sheet or "")]
    if exactly or len(loosely) == 1:
        return (exactly or loosely)[0]
    titles = listed([quoted(each.title) for each in sheets])
    raise refused(source.name, f"has no sheet {quoted(source.sheet)}, only {titles}")
