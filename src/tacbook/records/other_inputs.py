"""The inputs that results.json does not hold, as plain values by key, for diff to compare."""

import hashlib
from typing import Any

from tacbook.rules.definition.past_data import HISTORY
from tacbook.rules.definition.value_keys import ValueKey
from tacbook.years.assessment_table import header_for
from tacbook.years.year_file import YearFile

_SHORT_CHECKSUM = 12


def history_cells(year_file: YearFile, section: str) -> dict[str, float]:
    """A history's values by column and year, such as tac_catch_t.2030, with masses in tonnes."""
    file = year_file.series.get(f"{section}.{year_file.procedures[section].own_key(HISTORY)}")
    if file is None:
        return {}
    return {
        ValueKey(series.column, year=year).typed(series.unit): series.unit.reported(value)
        for series in file.columns
        for year, value in file.values_of(series).items()
    }


def assessment_cells(year_file: YearFile, section: str) -> dict[str, float]:
    """An assessment's values by any stock, column and year, such as spawning_biomass_t.2030."""
    cells = {}
    for row in year_file.sections[section].evidence.assessment:
        stock = f"{row.stock}." if row.stock else ""
        for field, value in row._asdict().items():
            if field not in ("stock", "year") and value is not None:
                cells[f"{stock}{header_for(field)}.{row.year}"] = value
    return cells


def other_keys(year_file: YearFile, name: str) -> dict[str, Any]:
    """The rest of a section. A file is given by the start of its checksum."""
    section, procedure = year_file.sections[name], year_file.procedures[name]
    intervals = ""
    if words := year_file.tables.get(f"{name}.intervals", b"").split():  # whatever its line ends
        intervals = f"{section.evidence.study} ({_short_checksum(b' '.join(words))})"
    keys: dict[str, Any] = {
        "title": section.title,
        "source": section.source,
        "comment": " ".join(section.comment),
        "only": section.only,
        "stage": procedure.stages[section.stage].name if section.stage else "",
        "confirmed": ", ".join(sorted(section.origin.confirmed)),
        "set_by_group": ", ".join(each.course for each in section.kept if each.by_group),
        "notebook": year_file.notebooks.get(name, ""),
        "intervals": intervals,
        **{f"published.{id}": str(figure) for id, figure in section.published.items()},
    }
    for cell in section.origin.cells.values():
        years = ", ".join(map(str, cell.link.typed["year"]))
        keys[f"link.{cell.link.key.partition('.')[2]}"] = f"{cell.column_in_words}, year {years}"
    for key, account in year_file.derivations.items():
        if key.partition(".")[0] == name:
            keys |= {role: digest[:_SHORT_CHECKSUM] for role, digest in account.checksums.items()}
    for at, decision in section.by_stage.items():
        if len(section.by_stage) > 1 or at < section.stage:  # the latest alone is in the results
            meeting = f"{procedure.stages[at].name}.decision"
            if decision.exceptional_circumstances is not None:
                finding = "yes" if decision.exceptional_circumstances else "no"
                keys[f"{meeting}.exceptional_circumstances"] = finding
            keys[f"{meeting}.reason"] = decision.reason
            for limit, figure in decision.limits.items():
                keys[f"{meeting}.limits.{limit}"] = figure
    return {key: value for key, value in keys.items() if value or value == 0}


def document_keys(year_file: YearFile) -> dict[str, str]:
    """What is stated under ``document``, as text. A listed folder shows as the files in it."""
    stated = {}
    for key, value in vars(year_file.document).items():
        if value and key != "listed":
            stated[key] = ", ".join(value) if isinstance(value, tuple) else str(value)
    return stated


def _short_checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_SHORT_CHECKSUM]
