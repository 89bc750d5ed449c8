"""Whether two sets of results have the same numbers."""

import math
from collections.abc import Iterator, Mapping

from tacbook.years.record import StoredProcedure, StoredResults
from tacbook.years.results import Results, as_dict

RELATIVE_TOLERANCE = 1e-9


def as_stored(computed: Results) -> StoredResults:
    return StoredResults.model_validate(as_dict(computed, worked=False))


def differences(stored: StoredResults, computed: StoredResults, strict: bool) -> Iterator[str]:
    """In the order of the calculation.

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
            may_be_new = not strict and key.startswith(("step", "parameter", "limit", "decided"))
            if not (_same(before.get(key), after.get(key)) or (key not in before and may_be_new)):
                yield (
                    f"{name} {key}: {_shown(before.get(key))} in the record, "
                    f"{_shown(after.get(key))} recomputed"
                )


def _numbers(procedure: StoredProcedure) -> dict[str, float | None]:
    groups: Mapping[str, Mapping[str, float | None]] = {
        "step": {step.id: step.value for step in procedure.steps},
        "limit": procedure.limits,
        "decided limit": procedure.decided,
        "input": procedure.inputs,
        "parameter": procedure.parameters,
    }
    return {f"{kind} {id}": value for kind, group in groups.items() for id, value in group.items()}


def _same(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return first is second
    return math.isclose(first, second, rel_tol=RELATIVE_TOLERANCE)


def _shown(value: float | None) -> str:
    return "absent" if value is None else f"{value:.12g}"
