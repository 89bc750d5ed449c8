"""How wide a table's columns are, and where a page may end in it."""

import math
import re
from collections.abc import Iterator, Sequence

from tacbook.publish.printed.parts import (
    Caption,
    Code,
    ColumnLayout,
    Inline,
    Link,
    PrintedPicture,
    PrintedTable,
    Styled,
    TexFormula,
    Words,
    plain_text,
)
from tacbook.publish.printed.pictures import TEXT_INCHES

# Widths are counted in digits, unless their names say points.
_PAGE_CHARACTERS = 108
_MOST_CHARACTERS = 119  # with smaller type
_MARGINS = 3
_BOLD = 1.1  # how many times as wide as ordinary type
# A table of many columns has smaller type.
_FULL_POINTS = 9.5
_SMALL_POINTS = 8.5
_MOST_COLUMNS_IN_FULL_SIZE = 7
# Some letters are wider than a digit, by so much.
_WIDER = {
    re.compile(r"[MW@%—…]|[^\x00-\u2bff]"): 1.0,
    re.compile(r"[mw&ACDGHKNOQUVX]"): 0.6,
    re.compile(r"[BEFLPRTYZ+=<>−–×]"): 0.25,
    re.compile(r"[bdhknopqu]"): 0.12,
    re.compile(r"[fijlrt.,:;()'\u00a0]"): -0.25,
}
_LONG_WORD = re.compile(r"[^ ]{41,}")
_PIECE = 20  # characters of a long word, after which a line may end
_MAY_BREAK = "\u200b"
# A formula's TeX is about this many times as long as it is wide.
_TEX_PER_CHARACTER = 2.1
# In points, as LibreOffice sets a formula: at full size, however small the table's type is.
_SIGN_POINTS = 8
_SCRIPT_POINTS = 5
_CELL_MARGIN_POINTS = 9
# A member's label is in two pairs of braces, inside those of its script.
_SCRIPT = r"(?<!\\)[_^](?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|.)"
_STACKED_SCRIPTS = re.compile(f"({_SCRIPT})({_SCRIPT})?")
_STYLING = re.compile(r"\\(?:text[a-z]*|math[a-z]+|operatorname|overline|bar|hat|left|right)\b")
_SIGN = re.compile(r"\\[A-Za-z]+|\\.|[^{}_^ ]")
_MOST_STRETCH = 1.6
_SHORT_TABLE = 12  # rows, which stay on one page
_FEWEST_ROWS = 3  # that may be parted from the rest
_LONG_CELL = 300  # characters


def laid_out(
    label: str,
    caption: Caption | None,
    head: list[Words],
    body: list[list[Words]],
    are_right: Sequence[bool],
    label_columns: int,
) -> Iterator[PrintedTable]:
    """The table in one part or, if it is too wide for the page, in several.

    Each part repeats the first so many ``label_columns``.
    """
    top_row = head or [[] for _ in body[0]]
    grid = []
    for row in (top_row, *body):
        grid.append([list(map(_breakable, cell)) for cell in row])
    least = _least_widths(grid)
    for columns in _runs_that_fit(least, label_columns):
        part = [[row[column] for column in columns] for row in grid]
        layouts = []
        for column, width in zip(columns, _column_widths(part), strict=True):
            is_right = column < len(are_right) and are_right[column]
            layouts.append(ColumnLayout(width, "right" if is_right else "left"))
        points = _type_size([least[column] for column in columns])
        part_head = part[0] if head else []
        rows = part[1:]
        yield PrintedTable(label, caption, layouts, part_head, rows, _kept_with_next(rows), points)
        label, caption = "", None  # only the first part has them


def _type_size(least_widths: Sequence[float]) -> float:
    """The size in points, to a tenth, at which columns of these widths fit across the page."""
    usual = _SMALL_POINTS if len(least_widths) > _MOST_COLUMNS_IN_FULL_SIZE else _FULL_POINTS
    fitting = math.floor(10 * _FULL_POINTS * _PAGE_CHARACTERS / sum(least_widths)) / 10
    return min(usual, fitting)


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
    """Roughly how wide a word is, counted in digits."""
    if word.isdecimal():
        return len(word)
    return len(word) + sum(more * len(letters.findall(word)) for letters, more in _WIDER.items())


def _kept_with_next(body: list[list[Words]]) -> list[int]:
    """The rows, from 1, after which no page may end: those near either end, and headings."""
    if any(len(plain_text(cell)) > _LONG_CELL for row in body for cell in row):
        return []  # together they might be taller than a page
    kept = []
    for number, row in enumerate(body[:-1], 1):
        is_near_an_end = number < _FEWEST_ROWS or number > len(body) - _FEWEST_ROWS
        if len(body) <= _SHORT_TABLE or is_near_an_end or _is_heading(row):
            kept.append(number)
    return kept


def _is_heading(row: list[Words]) -> bool:
    filled = [cell for cell in row if cell]
    return len(filled) == 1 and any(
        isinstance(inline, Styled) and inline.style == "strong" for inline in filled[0]
    )


def _column_widths(grid: list[list[Words]]) -> list[float]:
    """Shares of the page: each column gets its longest word, and long text shares the rest."""
    least = _least_widths(grid)
    comfortable, unwrapped = [], []
    for low, cells in zip(least, zip(*grid, strict=True), strict=True):
        lengths = [len(_visible_text(cell)) for cell in cells]
        comfortable.append(max(low, _comfortable_width(lengths[0], lengths[1:])))
        unwrapped.append(max(low, _MARGINS + max(lengths)))
    if sum(comfortable) > _PAGE_CHARACTERS:
        wanted = [(high - low) ** 0.85 for low, high in zip(least, comfortable, strict=True)]
        spare = max(_PAGE_CHARACTERS - sum(least), 0) / (sum(wanted) or 1)
        widths = [low + spare * want for low, want in zip(least, wanted, strict=True)]
    elif sum(unwrapped) > _PAGE_CHARACTERS:
        widths = comfortable
    else:
        widths = unwrapped
    # A narrow table is not stretched so far that a row's cells drift apart.
    share = min(1, _MOST_STRETCH * sum(widths) / _PAGE_CHARACTERS)
    return [round(share * width / sum(widths), 4) for width in widths]


def _comfortable_width(header_length: int, cell_lengths: list[int]) -> int:
    """A header may take two lines, and so may the longest cell of a long column."""
    lengths = sorted(cell_lengths)
    if len(lengths) > 8:
        lengths.pop()
    return _MARGINS + max([header_length // 2, *lengths])


def widths_in_word(table: PrintedTable, page_points: float) -> list[float]:
    """The columns' shares of the page in Word.

    A formula that is wider than its cell is cut off, so its column takes what can be spared:
    first from beside the table, and then from the other columns.
    """
    rows = [row for row in (table.head, *table.rows) if row]
    widths = [column.width for column in table.columns]
    shortfalls, slacks = [], []
    columns = zip(*rows, strict=True)
    for width, cells, least in zip(widths, columns, _least_widths(rows), strict=True):
        for_formulas = max(map(_formula_points, cells)) / page_points
        for_words = least / _PAGE_CHARACTERS
        shortfalls.append(max(for_formulas - width, 0))
        slacks.append(max(width - max(for_formulas, for_words), 0))
    if not any(shortfalls):
        return widths
    beside_the_table = max(1 - sum(widths), 0)
    gained = min(sum(shortfalls), beside_the_table + sum(slacks))
    share_given_up = max(gained - beside_the_table, 0) / (sum(slacks) or 1)
    return [
        width + gained * shortfall / sum(shortfalls) - share_given_up * slack
        for width, shortfall, slack in zip(widths, shortfalls, slacks, strict=True)
    ]


def _formula_points(words: Words) -> float:
    """The width that the widest formula among them needs."""

    def signs(tex: str) -> int:
        return len(_SIGN.findall(_STYLING.sub("", tex)))

    points = [0.0]
    for inline in words:
        if isinstance(inline, TexFormula):
            small = sum(max(map(signs, pair)) for pair in _STACKED_SCRIPTS.findall(inline.tex))
            large = signs(_STACKED_SCRIPTS.sub("", inline.tex))
            points.append(_CELL_MARGIN_POINTS + _SIGN_POINTS * large + _SCRIPT_POINTS * small)
        elif isinstance(inline, Styled | Link):
            points.append(_formula_points(inline.words))
    return max(points)


def _visible_text(words: Words) -> str:
    """Text that is about as wide as these words will be in print."""
    pieces = []
    for inline in words:
        if isinstance(inline, TexFormula):
            length = len(re.sub(r"\\[a-z]+", "x", inline.tex))
            pieces.append("x" * round(length / _TEX_PER_CHARACTER + 1))
        elif isinstance(inline, PrintedPicture):
            share = (inline.inches or TEXT_INCHES) / TEXT_INCHES
            pieces.append("0" * round(share * (_PAGE_CHARACTERS - 2 * _MARGINS)))
        elif isinstance(inline, Code):  # its font is wider
            pieces.append(re.sub(f"[^ {_MAY_BREAK}]", "B", inline.text))
        elif isinstance(inline, Styled | Link):
            pieces.append(_visible_text(inline.words))
        else:
            pieces.append(plain_text([inline]))
    return "".join(pieces)
