"""Which chapter a section gets: its document's own, or the one that serves any procedure."""

import os
from importlib import import_module

from tacbook.base.words import listed
from tacbook.errors import refused
from tacbook.omps.folders import own_folder
from tacbook.report.chapter import Chapter
from tacbook.years.results import Results, calculate


def chapter_for(results: Results, name: str) -> Chapter:
    folder = own_folder(results.calculations[name].procedure)
    kind: type[Chapter] = (
        import_module(f"tacbook.omps.{folder}.chapter").CHAPTER if folder else Chapter
    )
    return kind(results, name)


def open_chapter(year_file: str | os.PathLike[str], procedure: str) -> Chapter:
    """The chapter of one section of a year file, for a notebook to display piece by piece."""
    results = calculate(year_file)
    if procedure not in results.calculations:
        present = listed(list(results.calculations))
        raise refused(results.year_file.path, f"has no section {procedure}, only {present}")
    return chapter_for(results, procedure)
