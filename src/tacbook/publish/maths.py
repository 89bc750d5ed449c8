"""TeX as MathML and as Typst, by pandoc."""

import json
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeAlias

from tacbook.errors import BuildError, quoted
from tacbook.publish import pandoc
from tacbook.publish.mathjax import advice_on
from tacbook.publish.pandoc import Formula, element

Translated: TypeAlias = dict[Formula, str]

_SEPARATOR = "<!-- next -->"
_BATCH = 100


class UntypesetError(BuildError):
    """``commands`` has each formula at fault, with any command in it that is not known."""

    def __init__(self, commands: Mapping[Formula, str]) -> None:
        super().__init__(f"{len(commands)} formulas cannot be typeset")
        self.commands = commands


def as_mathml(formulas: Iterable[Formula]) -> Translated:
    return _translated(formulas, "html", "--mathml")


def as_typst(formulas: Iterable[Formula]) -> Translated:
    return _translated(formulas, "typst")


def _translated(formulas: Iterable[Formula], form: str, *options: str) -> Translated:
    """All in one call."""
    distinct, blocks = list(dict.fromkeys(formulas)), []
    for formula in distinct:
        blocks += [element("Plain", [pandoc.math(formula)]), element("RawBlock", form, _SEPARATOR)]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.json")
        converted = pandoc.convert(
            blocks, f"--to={form}", f"--log={log}", *options, is_strict=False
        )
        complaints = {e.get("contents"): e.get("message", "") for e in json.loads(log.read_bytes())}
    if failed := [each for each in distinct if each.tex in complaints]:
        raise UntypesetError({each: _unknown_command(complaints[each.tex]) for each in failed})
    pieces = converted.decode().split(_SEPARATOR)
    return {key: piece.strip() for key, piece in zip(distinct, pieces[:-1], strict=True)}


def _unknown_command(complaint: str) -> str:
    found = re.search(r"unexpected control sequence (\\[A-Za-z]+)", complaint)
    return found[1] if found else ""


class Source(NamedTuple):
    """Where a formula was typed, and how."""

    place: str
    typed: str


class Translator:
    """Translates formulas in the background, a batch at a time, while later pages are read."""

    def __init__(self, translate: Callable[[Iterable[Formula]], Translated]) -> None:
        self._translate = translate
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._sources: dict[Formula, Source] = {}
        self._waiting: list[Formula] = []
        self._batches: list[Future[Translated]] = []
        self._translated: Translated = {}

    def add(self, sources: Mapping[Formula, Source]) -> None:
        self._waiting += (each for each in sources if each not in self._sources)
        self._sources = {**self._sources, **sources, **self._sources}
        if len(self._waiting) >= _BATCH:
            self.start()

    def start(self) -> None:
        if self._waiting:
            self._batches.append(self._worker.submit(self._translate, self._waiting))
            self._waiting = []

    def result(self) -> Translated:
        """Raises BuildError, with a line for each formula that cannot be typeset."""
        self.start()
        faults: list[str] = []
        while self._batches:
            try:
                self._translated |= self._batches.pop(0).result()
            except UntypesetError as error:
                faults += (self._fault(*each) for each in error.commands.items())
        if faults:
            raise BuildError("\n".join(faults))
        return self._translated

    def _fault(self, formula: Formula, unknown_command: str) -> str:
        place, typed = self._sources[formula]
        advice = advice_on(typed, unknown_command)
        return f"{place}: the formula {quoted(typed, 200)} cannot be typeset; {advice}"
