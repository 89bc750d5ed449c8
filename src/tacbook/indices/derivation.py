"""The account of how a series was derived from raw tables. It names no vessel or company."""

from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from tacbook.errors import Finding


class _Part(BaseModel):
    model_config = ConfigDict(defer_build=True)


class AuditEntry(_Part):
    step: str
    rule: str
    rows_in: int
    rows_removed: int
    days_in: int | None
    days_removed: int | None
    tonnes_in: float
    tonnes_removed: float
    tonnes_added: float
    values_removed: str = ""


class FitSummary(_Part):
    """A summary of how well a model fits, for the report.

    A row of ``by_year`` or ``by_fitted`` is a position, then five quantiles of the residuals.
    """

    records: int
    rank: int
    delta: float
    residual_sd: float
    r_squared: float
    by_year: list[list[float]]
    by_fitted: list[list[float]]
    normal_scores: list[list[float]]


class StoredWords(_Part):
    """What a stored doubt says, and where."""

    file: str
    message: str
    line: int | None = None
    place: str = ""


class StoredDoubt(NamedTuple):
    """A doubt in the form that records hold, which must not change when Finding does."""

    key: str
    problem: StoredWords
    year: int | None = None

    @classmethod
    def of(cls, doubt: Finding) -> "StoredDoubt":
        words = StoredWords(
            file=doubt.file, message=doubt.message, line=doubt.line, place=doubt.place
        )
        return cls(doubt.key, words, doubt.year)

    def as_finding(self) -> Finding:
        words = self.problem
        finding = Finding(words.file, words.message, words.line, words.place)
        return finding.as_doubt(self.key, self.year)


class Derivation(_Part):
    """The account of how a series was derived: its sources, audit, fits and warnings.

    ``checksums`` has each raw table's SHA-256, and ``nominal`` mean CPUE by column and year.
    ``corrections`` are those since format 1 that bore on the series. ``alternatives`` has the
    series under each option of the reading delta, and ``deltas`` that option's δ.
    """

    checksums: dict[str, str]
    warnings: list[str]
    audit: list[AuditEntry]
    nominal: dict[str, dict[int, float]]
    fits: dict[str, FitSummary]
    doubts: list[StoredDoubt] = []
    corrections: list[str] = []
    deltas: dict[str, float] = {}
    alternatives: dict[str, dict[int, float]] = {}
