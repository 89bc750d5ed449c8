"""The account of how a series was derived from raw tables. It names no vessel or company."""

from pydantic import BaseModel, ConfigDict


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


class FitSummary(_Part):
    """A row of ``by_year`` or ``by_fitted`` is a position, then five quantiles of the residuals."""

    records: int
    rank: int
    delta: float
    residual_sd: float
    r_squared: float
    by_year: list[list[float]]
    by_fitted: list[list[float]]
    normal_scores: list[list[float]]


class Derivation(_Part):
    """``checksums`` has each raw table's SHA-256, and ``nominal`` mean CPUE by column and year."""

    checksums: dict[str, str]
    warnings: list[str]
    audit: list[AuditEntry]
    nominal: dict[str, dict[int, float]]
    fits: dict[str, FitSummary]
