"""A process that runs its share of the notebooks, and saves each in the build."""

import os
import sys
from importlib import import_module
from pathlib import Path

from tacbook.publish.workspace.job import Job, Tell, next_order, run_as_process
from tacbook.publish.workspace.layout import Workspace


def calculate(work: Workspace, tell: Tell) -> None:
    # Loaded while the parent is still reading the inputs.
    from tacbook.publish.running import listed_files, notebooks, packages

    import_module("tacbook.omps.chapters")
    number, *positions = map(int, next_order().split())
    sys.stdin.close()  # so that a cell that asks for input fails, and does not wait
    job = Job.taken_from(work.job)
    for source in (job.sources[each] for each in positions):
        text = Path(source.file).read_text("utf-8")
        os.chdir(folder := work.room(number) / source.folder)
        if source.is_own:
            sys.path.insert(0, str(folder))  # as in Jupyter, for a listed module
            sys.dont_write_bytecode = True
            listed_files.refuse_others(work.root)
        notebook = notebooks.read(text, source.shown)
        notebooks.save(
            notebooks.execute(notebook, source, job.list_under, tell), work.out / source.saved
        )
        if source.is_own:
            work.loaded_packages(source.name).write_text("\n".join(packages.loaded()), "utf-8")
            listed_files.keep_pictures(folder, work.book)


if __name__ == "__main__":
    run_as_process(calculate)
