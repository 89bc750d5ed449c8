"""What the simulate command prints."""

from tacbook.base.words import capitalised
from tacbook.cli.terminal import plain, print_table
from tacbook.report.elements.grid import Grid
from tacbook.report.study import model_rows, rows, verdicts
from tacbook.report.study.tuning_rows import tuning_grid, tuning_sentences
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.statistics.measuring import LIMITS


def print_study(results: StudyResults) -> None:
    study = results.study
    status = study.status.upper() if study.status == "illustrative" else study.status
    print(plain(f"{capitalised(study.base.procedure.title)}: {rows.extent(study)} ({status})"))
    print("Each value is followed by its Monte Carlo standard error.")
    if study.targets or study.robustness_tests:
        for heading, words in verdicts.verdict_sentences(results):
            print(plain(f"{heading} {words}"))
        table = verdicts.verdict_grid(results)
        _print_indented(table)
        if key_sentence := model_rows.key_sentence(study):
            print(key_sentence.strip())
        if any(verdicts.CLOSE in cell for row in table.plain_rows() for cell in row[1:]):
            print(plain(f"{verdicts.CLOSE} Other random draws could reverse this verdict."))
    if len(study.members) > 1:
        print(f"In the Reference Set of {len(study.reference_set)}:")
    obeyed = {limit.name for limit in rows.obeyed_limits(results)}
    runs = {}
    for name, run in rows.runs(results).items():
        runs[name] = {key: run[key] for key in run if key.group != LIMITS or key.name in obeyed}
    _print_indented(rows.statistic_grid(study, runs, (*rows.BRIEF, *rows.OF_LIMITS)))
    if results.outcome.others:
        print("Each run less the procedure's own, with the paired standard error:")
        _print_indented(rows.statistic_grid(study, rows.differences(results), rows.CHIEF, True))
    for sentence in tuning_sentences(results):
        print(plain(sentence))
        print_table(tuning_grid(results))


def _print_indented(table: Grid) -> None:
    """Print a table with each row of figures indented under the heading above it."""
    grid = table.shown()
    body = [[f"  {name}" if cells[0] else name, *cells] for name, *cells in grid.plain_rows()]
    print_table(Grid.of(grid.columns, body))
