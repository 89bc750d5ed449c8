"""Work that Sphinx can skip or do sooner. None of it changes a page."""

from functools import cache

from bs4 import BeautifulSoup
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

# Each walks every page, in search of something that a report never has.
_IDLE_TRANSFORMS = {
    "AliasTransform",
    "ExecutionStatsPostTransform",
    "FootnoteDocnameUpdater",
    "HighlightLanguageTransform",
    "KeyboardTransform",
    "PreserveTranslatableMessages",
    "RemoveTranslatableInline",
    "ReplacePendingGlueReferences",
    "ShortenLinkTransform",
    "TranslationProgressTotaliser",
    "TrimDoctestFlagsTransform",
}
_LARGEST_TEMPLATES = ("basic/layout.html", "pydata_sphinx_theme/layout.html")


class _English(SearchEnglish):
    """Sphinx would work out a word's stem again for each page that has it."""

    def init(self, options: dict[str, str]) -> None:
        super().init(options)
        self.stem = cache(super().stem)  # type: ignore[method-assign]


def skip_idle_work(app: Sphinx) -> None:
    for language in ("c", "cpp"):  # or every cross-reference is first parsed as a C++ name
        del app.registry.domains[language]
    for transforms in (app.registry.transforms, app.registry.post_transforms):
        transforms[:] = [each for each in transforms if each.__name__ not in _IDLE_TRANSFORMS]
    app.add_search_language(_English)


def prepare_to_write(app: Sphinx) -> None:
    """What writing the first page would compile, done while a notebook is still running."""
    BeautifulSoup("", "html.parser").select("li.item > a")  # as the theme does for its sidebars
    app.builder.highlighter.highlight_block("pass", "python")  # type: ignore[attr-defined]
    for name in _LARGEST_TEMPLATES:
        app.builder.templates.environment.get_template(name)
