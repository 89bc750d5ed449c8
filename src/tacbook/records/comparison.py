"""Whether two sets of results have the same numbers."""

import math
from collections.abc import Iterator, Mapping

from tacbook.years.record import StoredProcedure, StoredResults
from tacbook.years.results import Results, as_dict

RELATIVE_TOLERANCE = 1e-9
_MAY_BE_ADDED = ("step", "parameter", "limit", "decided limit")


def as_stored(computed: Results) -> StoredResults:
    """Computed results in the form in which a record's are read."""
    return StoredResults.model_validate(as_dict(computed, worked=False))


def differences(stored: StoredResults, computed: StoredResults, strict: bool) -> Iterator[str]:
    """A line for each number that differs, in the order of the calculation.

    Unless ``strict``, what only ``computed`` has is let pass: a later tacbook may add a step.
    """
    if (stored.year, stored.status) != (computed.year, computed.status):
        yield (
            f"the results are for {stored.year} ({stored.status}), but the inputs for "
            f"{computed.year} ({computed.status})"
        )
    for name in dict.fromkeys([*stored.procedures, *computed.procedures]):
        if name not in stored.procedures or name not in computed.procedures:
            yield f"{name} is in the {'results' if name in stored.procedures else 'inputs'} only"
            continue
        before, after = _numbers(stored.procedures[name]), _numbers(computed.procedures[name])
        for key in dict.fromkeys([*before, *after]):
            kind, id = key
            if not strict and key not in before and kind in _MAY_BE_ADDED:
                continue
            if not _same(before.get(key), after.get(key)):
                yield (
                    f"{name} {kind} {id}: {_shown(before.get(key))} in the record, "
                    f"{_shown(after.get(key))} recomputed"
                )


def _numbers(procedure: StoredProcedure) -> dict[tuple[str, str], float | None]:
    """Every number in a section's results, by its kind and its id."""
    groups: Mapping[str, Mapping[str, float | None]] = {
        "step": {step.id: step.value for step in procedure.steps},
        "limit": procedure.limits,
        "decided limit": procedure.decided,
        "input": procedure.inputs,
        "parameter": procedure.parameters,
    }
    return {(kind, id): value for kind, group in groups.items() for id, value in group.items()}


def _same(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return first is second
    return math.isclose(first, second, rel_tol=RELATIVE_TOLERANCE)


def _shown(value: float | None) -> str:
    return "absent" if value is None else f"{value:.12g}"
