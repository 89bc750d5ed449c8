"""The inputs that results.json does not hold, as plain values by key, for diff to compare."""

import hashlib
from typing import Any

from tacbook.equations import Unit
from tacbook.rules.definition.past_data import HISTORY, Assessed
from tacbook.years.year_file import YearFile

_MASSES = ("spawning_biomass", "target", "limit")
_SHORT_CHECKSUM = 12


def _ending(unit: Unit) -> str:
    return "_t" if unit.is_mass else ""


def history_cells(year_file: YearFile, section: str) -> dict[str, float]:
    """By column and year, such as tac_catch_t.2030, with masses in tonnes."""
    file = year_file.series.get(f"{section}.{year_file.procedures[section].own_key(HISTORY)}")
    if file is None:
        return {}
    return {
        f"{series.column}{_ending(series.unit)}.{year}": series.unit.reported(value)
        for series in file.columns
        for year, value in file.values_of(series).items()
    }


def assessment_cells(year_file: YearFile, section: str) -> dict[str, float]:
    """By any stock, column and year, such as spawning_biomass_t.2030."""
    cells = {}
    for row in year_file.sections[section].assessment:
        for column in Assessed._fields[2:]:
            if (value := getattr(row, column)) is not None:
                header = f"{column}_t" if column in _MASSES else column
                cells[".".join(filter(None, (row.stock, header, str(row.year))))] = value
    return cells


def other_keys(year_file: YearFile, name: str) -> dict[str, Any]:
    """The rest of a section. A file is given by the start of its checksum."""
    section, procedure = year_file.sections[name], year_file.procedures[name]
    intervals = year_file.tables.get(f"{name}.intervals", b"").split()
    keys: dict[str, Any] = {
        "title": section.title,
        "source": section.source,
        "comment": " ".join(section.comment),
        "only": section.only,
        "stage": procedure.stages[section.stage].name if section.stage else "",
        "confirmed": ", ".join(sorted(section.confirmed)),
        "set_by_group": ", ".join(each.course for each in section.kept if each.by_group),
        "notebook": year_file.notebooks.get(name, ""),
        "intervals": intervals and f"{section.study} ({_short_checksum(b' '.join(intervals))})",
        **{f"published.{id}": str(figure) for id, figure in section.published.items()},
    }
    for key, account in year_file.derivations.items():
        if key.partition(".")[0] == name:
            keys |= {role: digest[:_SHORT_CHECKSUM] for role, digest in account.checksums.items()}
    for at, decision in section.by_stage.items():
        if len(section.by_stage) > 1 or at < section.stage:  # the latest alone is in the results
            meeting = f"{procedure.stages[at].name}.decision"
            finding = "yes" if decision.exceptional_circumstances else "no"
            keys |= {f"{meeting}.exceptional_circumstances": finding}
            keys |= {f"{meeting}.reason": decision.reason}
            keys |= {f"{meeting}.limits.{limit}": v for limit, v in decision.limits.items()}
    return {key: value for key, value in keys.items() if value or value == 0}


def document_keys(year_file: YearFile) -> dict[str, str]:
    stated = {k: v for k, v in vars(year_file.document).items() if v and k != "listed"}
    return {k: ", ".join(v) if isinstance(v, tuple) else str(v) for k, v in stated.items()}


def _short_checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_SHORT_CHECKSUM]
