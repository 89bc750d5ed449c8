"""Drawn tables of many shapes, read back from where the PDF puts each word.

Set TACBOOK_LAYOUTS to build more reports of them.
"""

import os
import random
from itertools import count
from typing import NamedTuple

import pandas as pd
import pypdfium2
import pytest

import tacbook
from samples.own_chapters import notebook, own_year
from support.files import write

REPORTS, TABLES = int(os.environ.get("TACBOOK_LAYOUTS", "1")), 14
WORDS = ["sole", "Agulhas", "MAXIMUM", "WWW", "inshore", "Management", "recruitment", "of", "kt"]
MARGIN_POINTS = 58


class Word(NamedTuple):
    text: str
    left: float
    bottom: float
    right: float
    top: float


def words_on(page):
    text, words, is_new = page.get_textpage(), [], True
    for at in range(text.count_chars()):
        letter, box = text.get_text_range(at, 1), text.get_charbox(at)
        if not letter.strip("\u200b \r\n"):
            is_new = True
        elif is_new or box[0] < words[-1].left or box[3] < words[-1].bottom - 3:
            words.append(Word(letter, *box))
            is_new = False
        else:
            last = words[-1]
            ends = last.left, min(last.bottom, box[1]), box[2], max(last.top, box[3])
            words[-1] = Word(last.text + letter, *ends)
    return words


def drawn_frame(rng, numbers):
    """Each cell, and the first word of each label, is like no other."""

    def phrase(most):
        return "".join(f" {word}" for word in rng.choices(WORDS, k=rng.randint(0, most)))

    rows, levels = rng.choice([1, 3, 13, 70]), rng.randint(1, 3)
    longest = rng.choice([0, 0, 2, 6])
    groups = [f"g{next(numbers)}{phrase(longest)}" for _ in range(2 * levels)]
    labels = [
        (
            *(groups[2 * level + (2 * row >= rows)] for level in range(levels - 1)),
            f"r{next(numbers)}{phrase(longest)}",
        )
        for row in range(rows)
    ]
    headers = [
        rng.choice(["", "", "_".join(rng.choices(WORDS, k=rng.choice([2, 9])))])
        + f"c{at}{phrase(2)}"
        for at in range(rng.choice([1, 2, 6, 9, 22]))
    ]
    ending = rng.choice(["", "", "000000", "MWMW"])
    cells = [[f"{next(numbers)}x{ending}" for _ in headers] for _ in labels]
    return pd.DataFrame(
        cells, pd.MultiIndex.from_tuples(labels), headers
    ), f"Caption{phrase(rng.choice([0, 4, 40]))}."


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(REPORTS))
def test_every_cell_is_beside_its_labels_and_no_words_overlap(seed):
    rng, numbers = random.Random(seed), count(1000)
    frames, cells = [], ["md # Tables", "import pandas as pd"]
    for number in range(TABLES):
        frame, caption = drawn_frame(rng, numbers)
        frames.append(frame)
        write(frame.to_csv(), f"tables/{number}.csv")
        code = f"pd.read_csv('tables/{number}.csv', index_col={list(range(frame.index.nlevels))})"
        cells.append((code, {"mystnb": {"figure": {"caption": caption}}} if number % 4 else {}))
    notebook("tables.ipynb", *cells)
    year = own_year(section={"notebook": "tables.ipynb"}, files=["tables"])
    pages = pypdfium2.PdfDocument(next(tacbook.build(year).glob("*.pdf")))

    beside = {}
    for page in pages:
        words = sorted(words_on(page), key=lambda word: word.top)
        for word in words:
            assert word.left > MARGIN_POINTS and word.right < page.get_width() - MARGIN_POINTS, word
            line = [
                each for each in words if each.bottom < word.top - 1 and word.bottom + 1 < each.top
            ]
            assert all(
                each.right < word.left or word.right < each.left
                for each in line
                if each is not word
            ), word
            beside[word.text] = {each.text for each in line if each.right < word.left}
    for frame in frames:
        for labels, row in frame.iterrows():
            for cell in row:
                assert {label.split()[0] for label in labels} <= beside[cell], cell
