"""Which procedures have a chapter, a notebook and quoted tables of their own."""

from tacbook.rules.definition import Procedure
from tacbook.rules.sources import built_in_names, built_in_source


def own_folder(procedure: Procedure) -> str:
    """Empty unless it is today's built-in file, of which alone a chapter's sentences hold."""
    name = procedure.built_in
    if name not in built_in_names():
        return ""
    return name if procedure.sources[0].content == built_in_source(name).content else ""
