"""The stage that runs some of the notebooks, and saves each in the build.

Its arguments are the number of the room in which they run, and their positions among the chapters.
"""

import os
import sys
from pathlib import Path

from tacbook.base.progress import Progress
from tacbook.publish.running import (
    kernel,
    knitting,
    listed_files,
    notebooks,
    packages,
    quick_engine,
)
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.processes import run_stage
from tacbook.years.own_files import is_r_markdown


def run_notebooks(work: Workspace, document: Document, progress: Progress) -> None:
    room, *positions = map(int, sys.argv[1:])
    for position in positions:
        chapter = document.chapters[position]
        folder = work.room(room) / chapter.folder
        os.chdir(folder)
        if is_r_markdown(chapter.shown):
            knitting.knit(chapter, work, document, progress)
            continue
        notebook = notebooks.read(Path(chapter.file).read_text("utf-8"), chapter.shown)
        notebook = notebooks.prepared(notebook, chapter, progress)
        if chapter.is_own:
            notebook, modules = kernel.execute(notebook, chapter, work, document.style, progress)
            work.loaded_packages(chapter.name).write_text(
                "\n".join(packages.pins(modules)), "utf-8"
            )
            listed_files.keep_pictures(folder, work.book)
        else:
            notebook = quick_engine.execute(notebook, chapter)
        notebooks.remove_traces_of_the_run(notebook, chapter)
        notebooks.save(notebook, work.out / chapter.saved)


if __name__ == "__main__":
    run_stage(run_notebooks)
