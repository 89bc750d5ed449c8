"""The limits on record, for a year in which the rule does not run."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from tacbook.equations import Input
from tacbook.errors import InputError, refused
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import record_folders
from tacbook.years.frozen import DESCRIPTION, RESULTS, read_json, require_unaltered


class Standing(NamedTuple):
    """``limits`` are in the unit of the results, with the working group's where it set any."""

    found_in: str
    limits: dict[str, float]

    def value_for(self, procedure: Procedure, held: Input) -> float | None:
        """That of the latest revision that was made."""
        limits = sorted(procedure.limits, key=lambda each: -each.stage)
        names = (each.name for each in limits if procedure.held.get(each.name) is held)
        return next((self.limits[name] for name in names if name in self.limits), None)

    def as_stored(self) -> bytes:
        return json.dumps(self._asdict(), indent=2).encode() + b"\n"

    @classmethod
    def from_stored(cls, content: bytes, file: str) -> "Standing":
        try:
            stored = json.loads(content)
            return cls(str(stored["found_in"]), _numbers(stored["limits"]))
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise refused(file, "is damaged; expected the limits taken from a record") from error


def _numbers(limits: Any) -> dict[str, float]:
    return {name: float(value) for name, value in limits.items() if math.isfinite(value)}


def on_record(
    records: Path | None, section: str, years: range, status: str, file_name: str
) -> Standing | None:
    """Of the latest of those years: for preference under a like name, and final."""

    def found() -> Iterator[tuple[tuple[int, bool, bool], Standing]]:
        for name in record_folders.names_in(records or record_folders.DEFAULT_FOLDER):
            folder = record_folders.latest(name)
            try:
                if (described := read_json(folder, DESCRIPTION))["year"] not in years:
                    continue
                require_unaltered(folder)
                results = read_json(folder, RESULTS)
                own, year = results["procedures"][section], results["year"]
                limits = _numbers(own["limits"] | own.get("decision", {}).get("limits", {}))
            except (InputError, LookupError, TypeError, AttributeError):
                continue  # the report warns of a damaged record
            is_like = name.name == Path(file_name).stem.replace(str(years.stop), str(year))
            if results["status"] != "illustrative" or status == "illustrative":
                title = f"record {described['name']}/v{described['version']}"
                yield (year, is_like, results["status"] == "final"), Standing(title, limits)

    return max(found(), key=lambda each: each[0], default=(None, None))[1]
