"""Reading the drags and their landings."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tacbook.base.progress import Progress
from tacbook.equations import Range
from tacbook.errors import Finding, quoted
from tacbook.indices import specification as spec
from tacbook.indices.frames import frame_of, refuse_rows, years_and_months
from tacbook.indices.hake import checks
from tacbook.indices.reader_words import NO_COASTS
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import InputTable

SIZES = [f"hake_{size}_kg" for size in spec.SIZES]
UNSIZED = ["hake_ungraded_kg", "hake_pq_kg", "hake_fillets_kg"]
BYCATCH = ["snoek_kg", "horse_mackerel_kg", "other_bycatch_kg"]
_DNE = [f"dne_{kind}_kg" for kind in ("sized", "ungraded", "broken", "pq", "fillets")]
_COAST_CODES = {coast.name: code for code, coast in enumerate(spec.COASTS)}
_TRUTH = {"true": 1, "false": 0, "yes": 1, "no": 0, "1": 1, "0": 0}

_DRAG_COLUMNS = (
    *(InputColumn(name, "whole") for name in ("company", "vessel", "grid")),
    InputColumn("date", "date"),
    InputColumn("effort_min", allowed=Range(-1e6)),  # step 12 removes those that are not positive
    InputColumn("division"),
    *(InputColumn(name, may_be_blank=True) for name in ("depth_m", "mesh_mm")),
    InputColumn("target", "label", may_be_blank=True),
    InputColumn("latitude", allowed=Range(-90, 90)),
    InputColumn("longitude", allowed=Range(0, 180)),
    InputColumn("coast", "choice", required=False, codes=_COAST_CODES),
    *map(InputColumn, (*SIZES, *BYCATCH)),
    InputColumn("hake_ungraded_kg", required=False, hints="ung(r|raded)?|unsized"),
    InputColumn("hake_pq_kg", required=False, hints="pq|prime"),
    InputColumn("hake_fillets_kg", required=False, hints="fillets?"),
)
_LANDING_COLUMNS = (
    InputColumn("landing", "label"),
    InputColumn("matched", "choice", codes=_TRUTH),
    InputColumn("hake_kg", may_be_blank=True),
    *map(InputColumn, _DNE),
)


class Logbooks(NamedTuple):
    """The drags and any landings, as they were read.

    With landings, each drag's ``landing`` is its row in them. ``targets`` has the name of each code
    in the drags' ``target``.
    """

    drags: pd.DataFrame
    landings: pd.DataFrame | None
    targets: list[str]
    doubts: list[Finding]


def read_logbooks(
    drags: TableSource,
    landings: TableSource | None,
    last_year: int | None,
    progress: Progress,
    warnings: list[str],
) -> Logbooks:
    """Read and check the drags and any landings, adding to ``warnings`` what is assumed."""
    landing_column = [InputColumn("landing", "label")] if landings else []
    table = read_table(drags, [*_DRAG_COLUMNS, *landing_column], progress=progress)
    frame = frame_of(table)
    targets = table.labels["target"]
    # Records of the first format know hake by one name, and refuse no impossible value.
    is_old = drags.from_format == 1
    if is_old:
        hake = [code for code, name in enumerate(targets) if name == "hake"]
    else:
        hake = [code for code, name in enumerate(targets) if checks.is_hake(name)]
    frame = frame.assign(
        **{name: 0.0 for name in UNSIZED if name not in frame},
        is_south=_is_south(table, frame, warnings),
        is_hake=np.isin(frame["target"].to_numpy(), hake),
        latitude=frame["latitude"].abs(),
        depth_m=frame["depth_m"].mask(frame["depth_m"].isin(spec.UNRECORDED_DEPTHS)),
        mesh_mm=frame["mesh_mm"].mask(frame["mesh_mm"] == 0),
        day=pd.factorize(frame["vessel"] * 1_000_000 + frame["date"], sort=True)[0],
    ).drop(columns="coast", errors="ignore")
    frame["year"], frame["month"] = years_and_months(frame["date"])
    frame["catch_kg"] = sum(frame[name] for name in (*SIZES, *UNSIZED))
    if landings is None:
        checks.check_drags(*checks.up_to(last_year, table, frame), may_refuse=not is_old)
        return Logbooks(frame, None, targets, table.doubts)
    landed = read_table(landings, _LANDING_COLUMNS, progress=progress)
    frame, totals = _joined(table, frame, landed, warnings)
    part, used = checks.up_to(last_year, table, frame)
    checks.check_drags(part, used, may_refuse=not is_old)
    checks.check_landings(landed, totals, used, may_refuse=not is_old)
    doubts = [doubt.of_table("landings", landed.name) for doubt in landed.doubts]
    return Logbooks(frame, totals, targets, [*table.doubts, *doubts])


def _is_south(table: InputTable, drags: pd.DataFrame, warnings: list[str]) -> pd.Series:
    """Whether each drag is on the south coast, by its coast or else by its Division."""
    if "coast" in drags:
        return drags["coast"] == spec.COASTS.index(spec.SOUTH)
    known = ", ".join(map(str, spec.DIVISION_COASTS))
    message = f"is not a known Division; expected {known}, or a coast column"
    refuse_rows(table, "division", ~drags["division"].isin(list(spec.DIVISION_COASTS)), message)
    warnings.append(NO_COASTS.message)
    southern = [division for division, coast in spec.DIVISION_COASTS.items() if coast is spec.SOUTH]
    return drags["division"].isin(southern)


def _joined(
    table: InputTable, drags: pd.DataFrame, landed: InputTable, warnings: list[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The drags, each with its row in the landings, and the landings. Raises InputError."""
    landings = frame_of(landed)
    refuse_rows(landed, "landing", landings["landing"].duplicated(), "is given twice")
    unknown = (landings["matched"] == 0) & landings["hake_kg"].isna()
    refuse_rows(
        landed, "hake_kg", unknown, "is blank; expected the landed mass of an unmatched landing"
    )
    names = table.labels["landing"]
    row_of_name = pd.Index(landed.labels["landing"]).get_indexer(pd.Index(names))  # -1 if none
    rows = row_of_name[drags["landing"].astype(int)]
    if (rows < 0).any():
        name = names[int(drags["landing"].to_numpy()[np.argmax(rows < 0)])]
        refuse_rows(table, "landing", rows < 0, f"{quoted(name)} is not in {landed.name}")
    if without_drags := len(landings) - len(names):
        warnings.append(f"{without_drags} of the landings have no drags, and are not used.")
    return drags.assign(landing=rows), landings
