"""The fixed pages, from their templates in book/."""

from collections.abc import Mapping

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tacbook.base import resources


def filled(template: str, contents: Mapping[str, object]) -> str:
    """Fill in a template from book/. The contents have to be escaped already."""
    loader = FileSystemLoader(resources.BOOK)
    templates = Environment(loader=loader, undefined=StrictUndefined, autoescape=False)
    return templates.get_template(template).render(contents)
