"""What the simulate command prints."""

from tacbook.base.words import capitalised
from tacbook.cli.terminal import plain, print_table
from tacbook.report.rows import Rows
from tacbook.report.study import rows
from tacbook.simulation.results import StudyResults


def print_study(results: StudyResults) -> None:
    study = results.study
    status = study.status.upper() if study.status == "illustrative" else study.status
    print(plain(f"{capitalised(study.base.procedure.title)}: {rows.extent(study)} ({status})"))
    print("Each value is followed by its Monte Carlo standard error.")
    _print_indented(rows.statistic_rows(rows.runs(results), rows.BRIEF))
    if results.outcome.others:
        print("Each run less the procedure's own, with the paired standard error:")
        _print_indented(rows.statistic_rows(rows.differences(results), rows.CHIEF, True))
    for sentence in rows.tuning_sentences(results):
        print(plain(sentence))
        print_table(*rows.tuning_rows(results))


def _print_indented(table: Rows) -> None:
    body = [[f"  {name}" if cells[0] else name, *cells] for name, *cells in table.body]
    print_table(table.headers, table.align, body)
