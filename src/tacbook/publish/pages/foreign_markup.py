"""Finding markup from LaTeX, pandoc or GitHub, which MyST would print as it was typed."""

import re
from collections.abc import Iterator

from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from tacbook.errors import quoted

_BLOCKS = (
    MarkdownIt()
    .use(colon_fence_plugin)
    .use(dollarmath_plugin)
    .use(amsmath_plugin)
    .disable("inline")
)
_CODE_OR_MATHS = re.compile(r"(`+).*?\1|\$+[^$]*\$+", re.DOTALL)
_ADVICE = {
    r"\\begin\{\w+\*?\}": "put a displayed formula between $$ and $$",
    r"\\\([^()]*[\\^_=][^()]*\\\)": "put a formula between $ and $",
    r"\\cite[a-z]*\{[^}]*\}|\[-?@[^\]]+\]": "cite a work with {cite:p}`key`",
    r"\\(?:eq)?ref\{[^}]*\}": "cite an item with {numref}`name` or {eq}`name`",
    r"~~[^~\n]+~~": "a report has no struck-out text",
}


def foreign_markup(myst: str) -> Iterator[str]:
    """A warning for the first piece of line kind of foreign markup in the text."""
    lines = (token.content for token in _BLOCKS.parse(myst) if token.type == "inline")
    prose = "\n".join(_CODE_OR_MATHS.sub("", line) for line in lines)
    for pattern, advice in _ADVICE.items():
        if markup := re.search(pattern, prose):
            yield f"{quoted(markup[0])} is shown as plain text; {advice}"
