"""Opening a section's chapter, with what its document quotes and the method of its indices."""

import os
from importlib import import_module

from tacbook.base import resources
from tacbook.base.words import listed
from tacbook.errors import refused
from tacbook.report.chapter import Chapter
from tacbook.report.document import SpecificationParts
from tacbook.rules.ancestry import model_name
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.results import Results, calculate


def _document_of(procedure: Procedure) -> SpecificationParts:
    document, folder = SpecificationParts(), model_name(procedure)
    if folder and (resources.OMPS / folder / "tables.py").is_file():
        document = SpecificationParts(import_module(f"tacbook.omps.{folder}.tables").TABLES)
    if procedure.raw is not None:  # any procedure may take its CPUE from these logbooks
        folder = "hake2018" if procedure.raw.roles else "horse_mackerel2014"
        method = import_module(f"tacbook.omps.{folder}.index_method")
        document = document._replace(
            method=method.PARTS, audit=method.audit_blocks, audited=method.AUDITED
        )
    return document


def chapter_for(results: Results, name: str) -> Chapter:
    return Chapter(results, name, _document_of(results.calculations[name].procedure))


def open_chapter(year_file: str | os.PathLike[str], procedure: str) -> Chapter:
    """The chapter of one section of a year file, for a notebook to display piece by piece."""
    results = calculate(year_file)
    if procedure not in results.calculations:
        present = listed(list(results.calculations))
        raise refused(results.year_file.path, f"has no section {procedure}, only {present}")
    return chapter_for(results, procedure)
