"""Building any document: its notebooks are run, and then its pages are typeset."""

import os
import shutil
from collections import deque
from collections.abc import Callable, Mapping
from types import MappingProxyType

from tacbook.base.progress import Progress
from tacbook.publish.imported.word_files import read_word_files
from tacbook.publish.workspace import notebook_folders
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.processes import StartedStage, processes_for

_CORES = os.cpu_count() or 1


def build_document(
    work: Workspace,
    document: Document,
    progress: Progress,
    meanwhile: Callable[[], None] = lambda: None,
    variables: Mapping[str, str] = MappingProxyType({}),
) -> None:
    """Write every form of the document into the workspace.

    ``meanwhile`` is called while the notebooks run, and ``variables`` join their environment.
    """
    read_word_files(work, document, progress)
    names = [chapter.name for chapter in document.chapters if chapter.is_code]
    stage = f"Running the notebooks: {', '.join(names)}" if names else "Writing the pages"
    progress(f"[1/3] {stage}")
    with processes_for(work, document, variables, progress) as processes:
        running: deque[StartedStage] = deque()
        for room, positions in enumerate(_shares(document)):
            if len(running) == _CORES:
                processes.finish(running.popleft())
            first = document.chapters[positions[0]]
            notebook_folders.furnish(work, room, first, document.style.files)
            if first.is_own:
                progress(f"Running your notebook {first.shown}")
            running.append(processes.start("run_notebooks", room, *positions))
        meanwhile()
        while running:
            processes.finish(running.popleft())
        notebook_folders.keep_for_reruns(work, document)
        stages = ["typeset"]
        if document.paper:
            shutil.copytree(work.shelf, work.for_paper().shelf)
            stages.append("typeset_paper")
        for started in [processes.start(stage) for stage in stages]:
            processes.finish(started)


def _shares(document: Document) -> list[list[int]]:
    """The notebooks that each process is to run, by their positions among the chapters.

    An analyst's notebook has a process and a folder to itself, so it cannot change another.
    """
    built_in, own = [], []
    for position, chapter in enumerate(document.chapters):
        if chapter.is_code and chapter.is_own:
            own.append([position])
        elif chapter.is_code:
            built_in.append(position)
    shares = [built_in[first::_CORES] for first in range(min(len(built_in), _CORES))]
    return [*shares, *own]
