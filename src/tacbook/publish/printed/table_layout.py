"""How wide a table's columns are, and where a page may end in it."""

import re

from tacbook.publish.printed.parts import Formula, Link, Styled, Words, plain_text

_PAGE_CHARACTERS = 108
# A formula's TeX is about this many times as long as it is wide.
_TEX_PER_CHARACTER = 2.1
_MOST_STRETCH = 1.6
_SHORT_TABLE, _FEWEST_ROWS = 12, 3


def kept_with_next(body: list[list[Words]]) -> list[int]:
    """The rows, from 1, after which no page may end: those near either end, and headings."""
    return [
        number
        for number, row in enumerate(body[:-1], 1)
        if len(body) <= _SHORT_TABLE
        or not _FEWEST_ROWS <= number <= len(body) - _FEWEST_ROWS
        or _is_heading(row)
    ]


def _is_heading(row: list[Words]) -> bool:
    filled = [cell for cell in row if cell]
    return len(filled) == 1 and any(
        isinstance(each, Styled) and each.style == "strong" for each in filled[0]
    )


def column_widths(grid: list[list[Words]]) -> list[float]:
    """Shares of the page: each column gets its longest word, and long text shares the rest."""
    columns = [[_visible_text(cell) for cell in column] for column in zip(*grid, strict=True)]
    least = [3 + max(len(word) for cell in cells for word in cell.split(" ")) for cells in columns]
    # A header may take two lines, and so may a column's longest cell.
    most = [
        max(low, 3 + len(head) // 2, 3 + sorted(map(len, body))[-2 if len(body) > 8 else -1])
        for low, (head, *body) in zip(least, columns, strict=True)
    ]
    if sum(most) <= _PAGE_CHARACTERS:
        whole = [3 + max(map(len, cells)) for cells in columns]
        widths: list[float] = list(whole if sum(whole) <= _PAGE_CHARACTERS else most)
    else:
        wanted = [(high - low) ** 0.85 for low, high in zip(least, most, strict=True)]
        spare = max(_PAGE_CHARACTERS - sum(least), 0) / (sum(wanted) or 1)
        widths = [low + spare * want for low, want in zip(least, wanted, strict=True)]
    # A narrow table is not stretched so far that a row's cells drift apart.
    share = min(1, _MOST_STRETCH * sum(widths) / _PAGE_CHARACTERS)
    return [round(share * width / sum(widths), 4) for width in widths]


def _visible_text(words: Words) -> str:
    pieces = []
    for each in words:
        if isinstance(each, Formula):
            length = len(re.sub(r"\\[a-z]+", "x", each.tex))
            pieces.append("x" * round(length / _TEX_PER_CHARACTER + 1))
        elif isinstance(each, Styled | Link):
            pieces.append(_visible_text(each.words))
        else:
            pieces.append(plain_text([each]))
    return "".join(pieces)
