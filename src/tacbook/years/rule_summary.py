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
        names = [limit.name for limit in procedure.limits]
        decimals = {name: procedure.reported_decimals(name) for name in names}
        carried_limits = []
        for carried in courses.carried:
            versions = courses.of(carried.limit).limits
            between = versions[versions.index(carried.limit) + 1 : -1] if carried.final else ()
            carried_limits.append(
                CarriedLimit(
                    stock=courses.stock_of(carried, section_name),
                    final=carried.final,
                    initial=carried.initial,
                    unit=carried.previous.unit.reported_symbol,
                    decimals=decimals[carried.limit],
                    between=between,
                )
            )
        files = [
            {"name": source.name, "sha256": hashlib.sha256(source.content).hexdigest()}
            for source in procedure.sources
        ]
        return cls(procedure.title, procedure.built_in, files, carried_limits, decimals)

    @classmethod
    def of_built_in(cls, name: str) -> "RuleSummary":
        """The summary of today's built-in procedure, for a record of format 1, which has none."""
        if name in built_in_names():
            return cls.of(built_in(name), name)
        return cls(title=name, built_in="", files=[], carried=[], decimals={})
