"""What a published document lends to a chapter, besides its procedure file."""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from tacbook.indices.derivation import Derivation
from tacbook.report.elements.blocks import Block
from tacbook.rules.calculating.calculation import Calculation

Parts: TypeAlias = Mapping[str, Callable[[Calculation], Iterable[Block]]]


class SpecificationParts(NamedTuple):
    """The parts of a chapter that come from a built-in procedure's published document.

    They are its quoted ``tables`` by number, its index ``method`` in parts, and the ``audit`` of a
    year's raw tables. ``audited`` names the parts of the method on which the audit rests.
    """

    tables: Parts = MappingProxyType({})
    method: Parts = MappingProxyType({})
    audit: Callable[[Calculation, Derivation], Iterable[Block]] | None = None
    audited: tuple[str, ...] = ()
