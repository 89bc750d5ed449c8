"""A finished series from the raw tables that a year file names, with the account of it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace

from tacbook.base.progress import Progress
from tacbook.indices import horse_mackerel
from tacbook.indices.audit import CONFIDENTIAL
from tacbook.indices.derivation import Derivation
from tacbook.indices.frames import as_csv
from tacbook.indices.hake import cpue as hake
from tacbook.inputs.checks import Doubt
from tacbook.inputs.tables.source import TableSource


def _role(doubt: Doubt, sources: Mapping[str, TableSource]) -> str:
    prefix = doubt.key.partition(".")[0]
    return prefix if prefix in sources else next(iter(sources))


def derive(
    sources: Mapping[str, TableSource], last_year: int, delta: str, progress: Progress
) -> tuple[bytes, Derivation]:
    """Standardise raw logbooks, and return the series as CSV with the account of its derivation.

    ``sources`` is by role: trawls, or drags and perhaps landings.
    """
    if "trawls" in sources:
        result = horse_mackerel.standardise(sources["trawls"], progress, last_year, delta)
        series = result.table[["year", "cpue"]]
    else:
        result = hake.standardise(sources["drags"], sources.get("landings"), progress, last_year)
        series = result.table
    found = result.diagnostics
    doubts = [  # a path is no part of the inputs, so each file goes by its role
        each._replace(problem=replace(each.problem, file=_role(each, sources)))
        for each in found["doubts"]
    ]
    audit = result.detail.copy()
    audit.loc[audit["rule"].isin(CONFIDENTIAL), "values_removed"] = ""
    nominal = {
        column: {year: float(f"{value:.6g}") for year, value in values.items()}
        for column, values in result.diagnostics["nominal"].items()
    }
    account = Derivation(
        checksums={
            role: hashlib.sha256(each.content).hexdigest() for role, each in sources.items()
        },
        warnings=list(result.warnings),
        audit=json.loads(audit.to_json(orient="records")),
        nominal=nominal,
        doubts=doubts,
        **{k: found[k] for k in ("fits", "corrections", "deltas", "alternatives") if k in found},
    )
    return as_csv(series).encode(), account
