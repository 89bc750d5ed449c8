"""How the midwater CPUE series is derived, and the audit of a year's own trawls."""

from collections.abc import Iterator

from tacbook.equations.rounding import exact
from tacbook.indices.delta import HORSE_MACKEREL_DELTA
from tacbook.indices.derivation import Derivation
from tacbook.indices.specification import HORSE_MACKEREL_MODEL
from tacbook.omps import index_appendix
from tacbook.report.document import Parts
from tacbook.report.elements.blocks import Block, Heading, Paragraph
from tacbook.rules.calculating.calculation import Calculation


def audit_blocks(calculation: Calculation, account: Derivation) -> Iterator[Block]:
    raw = calculation.procedure.raw
    assert raw is not None
    (fit,) = account.fits.values()
    yield Heading("From the trawls to the CPUE series")
    yield Paragraph(
        "The CPUE series was derived for this report from the logbooks, with $\\delta$ at "
        f"{exact(fit.delta)}\u00a0kg/m². The index is read as having the first year at 1 and "
        "$\\delta$ not subtracted, with each trawl in the period in which it starts. The "
        "specification’s author has not confirmed that reading."
    )
    yield from index_appendix.source_blocks(calculation, account, "Trawls", places={})
    yield from index_appendix.result_blocks(
        calculation, account, raw.gives.series, "relative to the first year"
    )


def _model(calculation: Calculation) -> Iterator[Block]:
    yield Paragraph(
        "$C$ is a trawl’s catch in kg, and $E$ the distance towed times the net’s height, in m². "
        f"$\\delta$ is printed as {exact(HORSE_MACKEREL_DELTA)}\u00a0kg/m². The factors are the "
        "year, six pairs of months from January–February, and eight three-hour periods from "
        "midnight.",
        leads_in=True,
    )
    yield from index_appendix.model_blocks(calculation, HORSE_MACKEREL_MODEL)
    yield Paragraph("The index is $\\exp(\\alpha_{year})$.")


PARTS: Parts = {"models": _model}
# The parts on which the audit rests.
AUDITED = ("models",)
