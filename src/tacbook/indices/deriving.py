"""A finished series from the raw tables that a year file names, with the account of it."""

import hashlib
import json
from collections.abc import Mapping

from tacbook.base.progress import Progress
from tacbook.indices import horse_mackerel
from tacbook.indices.derivation import Derivation
from tacbook.indices.frames import as_csv
from tacbook.indices.hake import cpue as hake
from tacbook.inputs.tables.source import TableSource


def derive(
    sources: Mapping[str, TableSource], last_year: int, progress: Progress
) -> tuple[bytes, Derivation]:
    """``sources`` is by role: trawls, or drags and perhaps landings. Returns the series as CSV."""
    if "trawls" in sources:
        result = horse_mackerel.standardise(sources["trawls"], progress, last_year)
        series = result.table[["year", "cpue"]]
    else:
        result = hake.standardise(sources["drags"], sources.get("landings"), progress, last_year)
        series = result.table
    warnings = list(result.warnings)
    for role, source in sources.items():  # a path is no part of the inputs
        warnings = [each.replace(f"{source.name}: ", f"In the {role}, ") for each in warnings]
    nominal = {
        column: {year: float(f"{value:.6g}") for year, value in values.items()}
        for column, values in result.diagnostics["nominal"].items()
    }
    account = Derivation(
        checksums={
            role: hashlib.sha256(each.content).hexdigest() for role, each in sources.items()
        },
        warnings=warnings,
        audit=json.loads(result.detail.to_json(orient="records")),
        nominal=nominal,
        fits=result.diagnostics["fits"],
    )
    return as_csv(series).encode(), account
