"""TeX as MathML and as Typst, by pandoc."""

import re
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeAlias

from tacbook.errors import BuildError, quoted
from tacbook.publish import pandoc
from tacbook.publish.pandoc import Formula, element

Translated: TypeAlias = dict[Formula, str]

_SEPARATOR = "<!-- next -->"
_BATCH = 100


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
    """Translates formulas in the background, a batch at a time, while later pages are read."""

    def __init__(self, translate: Callable[[Iterable[Formula]], Translated]) -> None:
        self._translate = translate
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._waiting: dict[Formula, str] = {}
        self._batches: list[Future[Translated]] = []
        self._translated: Translated = {}

    def add(self, places: Mapping[Formula, str]) -> None:
        """``places`` says where each was typed."""
        self._waiting = {**places, **self._waiting}
        if len(self._waiting) >= _BATCH:
            self.start()

    def start(self) -> None:
        if self._waiting:
            self._batches.append(self._worker.submit(self._batch, self._waiting))
            self._waiting = {}

    def result(self) -> Translated:
        self.start()
        while self._batches:
            self._translated |= self._batches.pop(0).result()
        return self._translated

    def _batch(self, places: Mapping[Formula, str]) -> Translated:
        """One that fails is halved, until the formula at fault is found."""
        try:
            return self._translate(places)
        except BuildError as error:
            (formula, place), *others = pairs = list(places.items())
            if not others:
                cause = re.search(r"unexpected (.*)", str(error))
                why = f": {cause[0]}" if cause else ""
                raise BuildError(
                    f"{place}: the formula {quoted(formula.tex, 200)} cannot be typeset{why}"
                ) from error
        half = len(pairs) // 2
        return self._batch(dict(pairs[:half])) | self._batch(dict(pairs[half:]))
