"""What results say of their procedure, so that the years can be listed without reading it."""

import hashlib
from dataclasses import dataclass

from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading.loader import built_in


@dataclass(frozen=True)
class CarriedLimit:
    """``final`` and ``initial`` name the limits that give a stock's TAC, in ``unit``.

    ``between`` has any revisions that come before the final one, the latest first.
    """

    stock: str
    final: str
    initial: str
    unit: str
    decimals: int
    between: tuple[str, ...] = ()


@dataclass(frozen=True)
class RuleSummary:
    """What stored results say of their procedure: its title, files, carried limits and decimals.

    ``files`` has the procedure's file, then each that it extends, by name and SHA-256.
    """

    title: str
    built_in: str
    files: list[dict[str, str]]
    carried: list[CarriedLimit]
    decimals: dict[str, int]

    @property
    def stocks(self) -> set[str]:
        return {each.stock for each in self.carried}

    @classmethod
    def of(cls, procedure: Procedure, section_name: str) -> "RuleSummary":
        courses = procedure.courses
        decimals = {each.name: procedure.reported_decimals(each.name) for each in procedure.limits}
        carried = []
        for each in courses.carried:
            versions = courses.of(each.limit).limits
            between = versions[versions.index(each.limit) + 1 : -1] if each.final else ()
            carried.append(
                CarriedLimit(
                    courses.stock_of(each, section_name),
                    each.final,
                    each.initial,
                    each.previous.unit.reported_symbol,
                    decimals[each.limit],
                    between,
                )
            )
        files = [
            {"name": s.name, "sha256": hashlib.sha256(s.content).hexdigest()}
            for s in procedure.sources
        ]
        return cls(procedure.title, procedure.built_in, files, carried, decimals)

    @classmethod
    def of_built_in(cls, name: str) -> "RuleSummary":
        """The summary of today's built-in procedure, for a record of format 1, which has none."""
        return (
            cls.of(built_in(name), name) if name in built_in_names() else cls(name, "", [], [], {})
        )
