"""Sphinx's builder for the short paper, which is only printed."""

from sphinx.builders.dummy import DummyBuilder


class PaperBuilder(DummyBuilder):
    """It writes nothing. Its links have the addresses that they would have in the HTML."""

    name = "paper"

    def get_target_uri(self, docname: str, typ: str | None = None) -> str:
        return f"{docname}.html"
