"""The workbook: every step as a live formula, from the same definitions that computed it."""

import io
from datetime import UTC, datetime

from xlsxwriter import Workbook

from tacbook.publish.companions.workbook.cells import SheetWriter, Styles
from tacbook.publish.companions.workbook.names import DefinedNames
from tacbook.publish.companions.workbook.procedure_sheet import ProcedureSheet
from tacbook.publish.workspace import layout
from tacbook.report import front_matter
from tacbook.report.elements.markup import plain
from tacbook.rules.calculating.window_lengths import with_nearby_lengths
from tacbook.rules.notes.gathering import notes_of
from tacbook.years.results import Results

_GUIDE = (
    "There is a sheet for each procedure, with its limits at the top. Change any shaded cell and "
    "the limits follow, across every threshold.",
    "Each step has its formula, then the value that tacbook computed. The check shows whether the "
    "two agree, so it will say that they differ once an input has been changed.",
    "A check reads “not run” until the formulas have been calculated, and until then every value "
    "is tacbook's own. In Excel, choose Enable Editing. In LibreOffice, press Ctrl+Shift+F9.",
    "Every branch has its rows, whether or not this year takes it. n/a is a step that has no value "
    "for these inputs. Clear a survey's cell to mark it as missed.",
    "In place of a limit, “check inputs” means that a shaded cell is blank or out of bounds, "
    "“outside range” that the procedure gives no answer for these values, and “input needed” that "
    "a value left out now matters. The columns headed “Open corner” repeat the steps at the "
    "ends of the ranges of such values.",
)


def workbook(results: Results) -> bytes:
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        created = datetime.fromtimestamp(layout.timestamp(results.year), UTC).replace(tzinfo=None)
        book.set_properties({"title": front_matter.running_title(results), "created": created})
        styles, mark = Styles(book), front_matter.status_mark(results)
        names = DefinedNames()
        for name, calculation in results.calculations.items():
            sheet = SheetWriter(book, name, styles, mark)
            ProcedureSheet(sheet, with_nearby_lengths(calculation), names).write()
        _write_about(SheetWriter(book, "About", styles, mark), results)
    return buffer.getvalue()


def _write_about(sheet: SheetWriter, results: Results) -> None:
    sheet.set_widths([24, 100])
    version, document = results.edition.version, results.year_file.document
    entries = [
        ("Title", front_matter.title(results)),
        ("Authors", ", ".join(document.authors)),
        *front_matter.particulars(results),
        ("Reason for this version", version.reason if version else ""),
    ]
    for notice in front_matter.status_notices(results):
        entries.append((notice.title, plain(" ".join(notice.paragraphs))))
    entries += [("How to use it", paragraph) for paragraph in _GUIDE]
    for name, calculation in results.calculations.items():
        section = calculation.section
        entries.append((f"{name}: source", section.source))
        entries += [(f"{name}: note", str(note)) for note in notes_of(calculation)]
        entries += [(f"{name}: decision", decision.reason) for decision in section.decisions]
        entries += [(f"{name}: comment", paragraph) for paragraph in section.comment]
    sheet.title(front_matter.running_title(results))
    for name, words in entries:
        if words:
            sheet.paragraph(name, words)
