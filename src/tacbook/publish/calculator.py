"""A process that runs its share of the notebooks, and prints the name of each file as it is saved.

For a year's report the first also writes the fixed pages, and the last the workbook and the
what-if page. Those need what the notebooks load, so the typesetter never has to.
"""

import sys
from functools import cache

from tacbook.publish import notebook_speed
from tacbook.publish.job import Job, run_as_process
from tacbook.publish.layout import Workspace
from tacbook.publish.unused_modules import UNUSED_BY_PAPERMILL, left_out


def calculate(work: Workspace) -> None:
    # Loaded while the parent is still reading the inputs.
    with left_out(UNUSED_BY_PAPERMILL):
        from tacbook.publish import notebooks
    from tacbook.publish.year_report import report_of
    from tacbook.years import results, snapshot

    notebook_speed.skip_idle_work()
    number, count = map(int, sys.stdin.readline().split())
    job = Job.taken_from(work.job)
    is_a_year = job.publication is None
    year_results = cache(lambda: results.calculate(work.out / snapshot.FOLDER / snapshot.YEAR_FILE))
    if is_a_year and number == 0:
        report_of(year_results()).write(work.publication)
        print(work.publication.name, flush=True)
    for run in job.runs[number::count]:
        print(notebooks.execute(run).name, flush=True)
    if is_a_year and number == count - 1:
        from tacbook.publish.companions import write_companions

        write_companions(year_results(), work)


if __name__ == "__main__":
    run_as_process(calculate)
