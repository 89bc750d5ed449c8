"""How wide a table's columns are, and where a page may end in it."""

import math
import re
from collections.abc import Iterator, Sequence

from tacbook.publish.printed.parts import (
    Caption,
    Code,
    Column,
    Formula,
    Inline,
    Link,
    Styled,
    Table,
    Words,
    plain_text,
)

_PAGE_CHARACTERS = 108
# A table of many columns has smaller type.
_FULL_POINTS, _SMALL_POINTS, _MOST_COLUMNS_IN_FULL_SIZE = 9.5, 8.5, 7
_MOST_CHARACTERS, _LONG_CELL = 119, 300
# Widths are in digits. Some letters are wider than one, by so much.
_MARGINS, _BOLD = 3, 1.1
_WIDER = {
    re.compile(r"[MW@%—…]|[^\x00-\u2bff]"): 1.0,
    re.compile(r"[mw&ACDGHKNOQUVX]"): 0.6,
    re.compile(r"[BEFLPRTYZ+=<>−–×]"): 0.25,
    re.compile(r"[bdhknopqu]"): 0.12,
    re.compile(r"[fijlrt.,:;()'\u00a0]"): -0.25,
}
_LONG_WORD, _PIECE, _MAY_BREAK = re.compile(r"[^ ]{41,}"), 20, "\u200b"
# A formula's TeX is about this many times as long as it is wide.
_TEX_PER_CHARACTER = 2.1
# In points, as LibreOffice sets a formula: at full size, however small the table's type is.
_SIGN_POINTS, _SCRIPT_POINTS, _CELL_MARGIN_POINTS = 8, 5, 9
_SCRIPT = re.compile(r"[_^](?:\{(?:[^{}]|\{[^{}]*\})*\}|.)")
_STYLING = re.compile(r"\\(?:text[a-z]*|math[a-z]+|operatorname|overline|bar|hat|left|right)\b")
_SIGN = re.compile(r"\\[A-Za-z]+|\\.|[^{}_^ ]")
_MOST_STRETCH = 1.6
_SHORT_TABLE, _FEWEST_ROWS = 12, 3


def laid_out(
    label: str,
    caption: Caption | None,
    head: list[Words],
    body: list[list[Words]],
    are_right: Sequence[bool],
    labels: int,
) -> Iterator[Table]:
    """One that is too wide for the page goes on below, with its columns of ``labels`` repeated."""
    grid = [
        [list(map(_breakable, cell)) for cell in row]
        for row in (head or [[] for _ in body[0]], *body)
    ]
    least = _least_widths(grid)
    for position, columns in enumerate(_runs_that_fit(least, labels)):
        first, *rest = part = [[row[each] for each in columns] for row in grid]
        needed = sum(least[each] for each in columns)
        points = _SMALL_POINTS if len(columns) > _MOST_COLUMNS_IN_FULL_SIZE else _FULL_POINTS
        points = min(points, math.floor(10 * _FULL_POINTS * _PAGE_CHARACTERS / needed) / 10)
        sides = (True in are_right[each : each + 1] for each in columns)
        pairs = zip(_column_widths(part), sides, strict=True)
        widths = [Column(width, "right" if is_right else "left") for width, is_right in pairs]
        named = ("", None) if position else (label, caption)
        yield Table(*named, widths, first if head else [], rest, _kept_with_next(rest), points)


def _breakable(inline: Inline) -> Inline:
    """A word that no column could hold is given places at which a line may end."""
    if isinstance(inline, Styled | Link):
        return inline._replace(words=list(map(_breakable, inline.words)))
    if isinstance(inline, Code):
        return Code(_LONG_WORD.sub(_in_pieces, inline.text))
    return _LONG_WORD.sub(_in_pieces, inline) if isinstance(inline, str) else inline


def _in_pieces(word: re.Match[str]) -> str:
    return _MAY_BREAK.join(re.findall(f".{{1,{_PIECE}}}", word[0]))


def _runs_that_fit(least: Sequence[float], labels: int) -> Iterator[list[int]]:
    """The columns of each part. Each has the labels, and at least one column more."""
    run = list(range(min(labels, len(least))))
    for column in range(labels, len(least)):
        if len(run) > labels and sum(least[each] for each in (*run, column)) > _MOST_CHARACTERS:
            yield run
            run = run[:labels]
        run.append(column)
    yield run


def _least_widths(grid: Sequence[Sequence[Words]]) -> list[float]:
    """For each column, the width of its longest word and its margins. A header is bold."""
    return [
        _MARGINS + max(_BOLD * _longest_word(head), max(map(_longest_word, body), default=0))
        for head, *body in zip(*grid, strict=True)
    ]


def _longest_word(cell: Words) -> float:
    return max(map(_width, re.split(f"[ {_MAY_BREAK}]", _visible_text(cell))))


def _width(word: str) -> float:
    """Roughly, in digits."""
    if word.isdecimal():
        return len(word)
    return len(word) + sum(more * len(letters.findall(word)) for letters, more in _WIDER.items())


def _kept_with_next(body: list[list[Words]]) -> list[int]:
    """The rows, from 1, after which no page may end: those near either end, and headings."""
    if any(len(plain_text(cell)) > _LONG_CELL for row in body for cell in row):
        return []  # together they might be taller than a page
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


def _column_widths(grid: list[list[Words]]) -> list[float]:
    """Shares of the page: each column gets its longest word, and long text shares the rest."""
    columns = [[_visible_text(cell) for cell in column] for column in zip(*grid, strict=True)]
    least = _least_widths(grid)
    # A header may take two lines, and so may a column's longest cell.
    most = [
        max(low, 3 + len(head) // 2, 3 + sorted([0, *map(len, body)])[-2 if len(body) > 8 else -1])
        for low, (head, *body) in zip(least, columns, strict=True)
    ]
    if sum(most) <= _PAGE_CHARACTERS:
        whole = [
            max(low, 3 + max(map(len, cells))) for low, cells in zip(least, columns, strict=True)
        ]
        widths: list[float] = list(whole if sum(whole) <= _PAGE_CHARACTERS else most)
    else:
        wanted = [(high - low) ** 0.85 for low, high in zip(least, most, strict=True)]
        spare = max(_PAGE_CHARACTERS - sum(least), 0) / (sum(wanted) or 1)
        widths = [low + spare * want for low, want in zip(least, wanted, strict=True)]
    # A narrow table is not stretched so far that a row's cells drift apart.
    share = min(1, _MOST_STRETCH * sum(widths) / _PAGE_CHARACTERS)
    return [round(share * width / sum(widths), 4) for width in widths]


def widths_in_word(table: Table, page_points: float) -> list[float]:
    """A formula that is wider than its cell is cut off, so its column takes what can be spared."""
    columns = list(zip(*filter(None, [table.head, *table.rows]), strict=True))
    widths = [each.width for each in table.columns]
    needs = [max(map(_formula_points, cells)) / page_points for cells in columns]
    least = [each / _PAGE_CHARACTERS for each in _least_widths(list(zip(*columns, strict=True)))]
    short = [max(need - width, 0) for need, width in zip(needs, widths, strict=True)]
    if not any(short):
        return widths
    spare = [max(w - max(n, low), 0) for w, n, low in zip(widths, needs, least, strict=True)]
    margin = max(1 - sum(widths), 0)
    gained = min(sum(short), margin + sum(spare))
    given_up = max(gained - margin, 0) / (sum(spare) or 1)
    return [
        width + gained * lack / sum(short) - given_up * slack
        for width, lack, slack in zip(widths, short, spare, strict=True)
    ]


def _formula_points(words: Words) -> float:
    """The width that the widest formula among them needs."""

    def signs(tex: str) -> int:
        return len(_SIGN.findall(_STYLING.sub("", tex)))

    points = [0.0]
    for each in words:
        if isinstance(each, Formula):
            small = sum(map(signs, _SCRIPT.findall(each.tex)))
            large = signs(each.tex) - small
            points.append(_CELL_MARGIN_POINTS + _SIGN_POINTS * large + _SCRIPT_POINTS * small)
        elif isinstance(each, Styled | Link):
            points.append(_formula_points(each.words))
    return max(points)


def _visible_text(words: Words) -> str:
    pieces = []
    for each in words:
        if isinstance(each, Formula):
            length = len(re.sub(r"\\[a-z]+", "x", each.tex))
            pieces.append("x" * round(length / _TEX_PER_CHARACTER + 1))
        elif isinstance(each, Code):  # its font is wider
            pieces.append(re.sub(f"[^ {_MAY_BREAK}]", "B", each.text))
        elif isinstance(each, Styled | Link):
            pieces.append(_visible_text(each.words))
        else:
            pieces.append(plain_text([each]))
    return "".join(pieces)
