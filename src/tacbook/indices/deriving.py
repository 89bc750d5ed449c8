"""A finished series from the raw tables that a year file names, with the account of it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace

from tacbook.base.progress import Progress
from tacbook.errors import Finding
from tacbook.indices import horse_mackerel
from tacbook.indices.audit import CONFIDENTIAL
from tacbook.indices.derivation import Derivation, StoredDoubt
from tacbook.indices.frames import as_csv
from tacbook.indices.hake import cpue as hake
from tacbook.inputs.tables.source import TableSource


def _by_role(doubt: Finding, sources: Mapping[str, TableSource]) -> Finding:
    """A doubt with its table's role in place of the file's path, which is no part of the inputs."""
    prefix = doubt.key.partition(".")[0]
    role = prefix if prefix in sources else next(iter(sources))
    return replace(doubt, file=role)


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
    diagnostics = result.diagnostics
    doubts = [_by_role(doubt, sources) for doubt in diagnostics["doubts"]]
    audit = result.detail.copy()
    audit.loc[audit["rule"].isin(CONFIDENTIAL), "values_removed"] = ""
    nominal = {}
    for column, by_year in diagnostics["nominal"].items():
        nominal[column] = {year: float(f"{value:.6g}") for year, value in by_year.items()}
    account = Derivation(
        checksums={
            role: hashlib.sha256(source.content).hexdigest() for role, source in sources.items()
        },
        warnings=list(result.warnings),
        audit=json.loads(audit.to_json(orient="records")),
        nominal=nominal,
        doubts=[StoredDoubt.of(doubt) for doubt in doubts],
        fits=diagnostics["fits"],
        corrections=diagnostics["corrections"],
        deltas=diagnostics.get("deltas", {}),
        alternatives=diagnostics.get("alternatives", {}),
    )
    return as_csv(series).encode(), account
