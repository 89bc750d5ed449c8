"""The limits that really stood in past years, for a replay to start from and to be set against."""

from dataclasses import replace

from tacbook.inputs.checks import as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.history_table import history_columns
from tacbook.years.ledger.disagreements import on_record
from tacbook.years.ledger.ledger import Ledger


def with_recorded_limits(calculation: Calculation, ledger: Ledger) -> Calculation:
    """The calculation with the records' figures in its history, where that has none or another.

    Only the limits that are carried, or that the history has, are taken. A cell that the year
    file confirms stays as it is.
    """
    procedure, section = calculation.procedure, calculation.section
    limits = {year: dict(row) for year, row in section.evidence.history.limits.items()}
    names = {name for row in limits.values() for name in row}
    names |= {carried.limit for carried in procedure.courses.carried}
    columns = history_columns(procedure).limits
    for entry in ledger.recorded:
        if not ledger.is_own(entry):
            continue
        row = limits.get(entry.year, {})
        for name in sorted(names):
            recorded = on_record(calculation, entry, name)
            if recorded is None:
                continue
            if name in row:
                is_confirmed = as_key(columns[name].at(entry.year).id) in section.origin.confirmed
                if is_confirmed or recorded.agrees_with(row[name]):
                    continue
            row[name] = recorded.value
            limits[entry.year] = row
    history = replace(section.evidence.history, limits=dict(sorted(limits.items())))
    return calculation.with_section(section.with_evidence(history=history))
