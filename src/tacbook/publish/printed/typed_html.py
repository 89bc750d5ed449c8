"""What the printed forms can make of HTML that an analyst has typed among the words."""

import re
from html import unescape

from tacbook.publish.printed import parts

STYLE_OF_TAG: dict[str, parts.Style] = {
    "i": "emphasis",
    "em": "emphasis",
    "b": "strong",
    "strong": "strong",
    "sub": "subscript",
    "sup": "superscript",
}
_STYLING_TAG = re.compile(
    r"</?(span|div|center|font|p|u|small|big|mark|b|strong|i|em|br|h[1-6])\b[^<>]*>", re.IGNORECASE
)
_ENDS_A_LINE = re.compile(r"<(/p|/div|/h[1-6]|br ?/?)>", re.IGNORECASE)
_SAYS_NOTHING = re.compile(r"(\s|<!--.*?-->)*", re.DOTALL)


def opening_tag(html: str) -> str:
    """The name in a lone tag such as <sup>, or an empty string for any other HTML."""
    tag = re.fullmatch(r"<(\w+)>", html.lower())
    return tag[1] if tag else ""


def closing_tag(html: str) -> str:
    """The name in a lone tag such as </sup>, or an empty string for any other HTML."""
    tag = re.fullmatch(r"</(\w+)>", html.lower())
    return tag[1] if tag else ""


def is_line_break(html: str) -> bool:
    return bool(re.fullmatch(r"<br ?/?>", html, re.IGNORECASE))


def says_nothing(html: str) -> bool:
    """Whether it has only spaces and comments."""
    return bool(_SAYS_NOTHING.fullmatch(html))


def words_without_styling(html: str) -> str | None:
    """The words in HTML whose tags only style them, or None if it has any other tag.

    A lone tag gives an empty string, since the words that it styles may follow it.
    """
    if re.search("<[a-z/!]", _STYLING_TAG.sub("", html), re.IGNORECASE):
        return None
    without_tags = _STYLING_TAG.sub("", _ENDS_A_LINE.sub(" ", html))
    words = " ".join(unescape(without_tags).split())
    if words or _STYLING_TAG.fullmatch(html):
        return words
    return None
