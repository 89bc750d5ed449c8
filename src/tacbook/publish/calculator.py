"""A process that runs its share of the notebooks, and prints the name of each as it is saved."""

import sys

from tacbook.publish.job import Job, run_as_process
from tacbook.publish.layout import Workspace


def calculate(work: Workspace) -> None:
    # Loaded while the parent is still reading the inputs.
    from tacbook.publish import notebooks

    number, count = map(int, sys.stdin.readline().split())
    for run in Job.taken_from(work.job).runs[number::count]:
        notebooks.execute(run)
        print(run.name, flush=True)


if __name__ == "__main__":
    run_as_process(calculate)
