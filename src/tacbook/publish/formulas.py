"""TeX as MathML and as Typst, by pandoc."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeAlias

from tacbook.publish import pandoc
from tacbook.publish.pandoc import Formula, element

Translated: TypeAlias = dict[Formula, str]

_SEPARATOR = "<!-- next -->"


def as_mathml(formulas: Iterable[Formula]) -> Translated:
    return _translated(formulas, "html", "--mathml")


def as_typst(formulas: Iterable[Formula]) -> Translated:
    return _translated(formulas, "typst")


def _translated(formulas: Iterable[Formula], form: str, *options: str) -> Translated:
    """All in one call."""
    distinct, blocks = list(dict.fromkeys(formulas)), []
    for formula in distinct:
        blocks += [element("Plain", [pandoc.math(formula)]), element("RawBlock", form, _SEPARATOR)]
    pieces = pandoc.convert(blocks, f"--to={form}", *options).decode().split(_SEPARATOR)
    return {key: piece.strip() for key, piece in zip(distinct, pieces[:-1], strict=True)}


class Translator:
    """Translates each batch of formulas in the background, while later pages are read."""

    def __init__(self, translate: Callable[[Iterable[Formula]], Translated]) -> None:
        self._translate = translate
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._batches: list[Future[Translated]] = []

    def start(self, formulas: list[Formula]) -> None:
        self._batches.append(self._worker.submit(self._translate, formulas))

    def result(self) -> Translated:
        return {key: text for each in self._batches for key, text in each.result().items()}
