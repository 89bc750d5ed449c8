"""Writing the workbook, the R file and the what-if page into a build."""

from tacbook.publish.companions.r_file import r_file
from tacbook.publish.companions.what_if.page import what_if_page
from tacbook.publish.companions.workbook import workbook
from tacbook.publish.workspace import layout
from tacbook.years.results import Results


def write_companions(results: Results, work: layout.Workspace) -> None:
    (work.out / layout.workbook_name(results.year)).write_bytes(workbook(results))
    (work.out / layout.script_name(results.year)).write_bytes(r_file(results).encode())
    work.html.mkdir(exist_ok=True)
    (work.html / layout.WHAT_IF).write_bytes(what_if_page(results).encode())
