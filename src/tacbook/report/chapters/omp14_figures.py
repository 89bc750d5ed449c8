"""OMP-14's Figures 1 and 2, and their like for anchovy."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.report.blocks import Block, Paragraph
from tacbook.report.chapter import Chapter
from tacbook.report.control_rule import ControlRule, control_rule_svg
from tacbook.report.markup import lowered
from tacbook.rules.omp14 import january, june_anchovy, june_sardine
from tacbook.rules.omp14 import quantities as q
from tacbook.rules.omp14.rule import Omp14Rule

_TAC = "TAC (thousand tonnes)"


def _as_harvest_rate(rule: ControlRule) -> ControlRule:
    rates = {name: tac / rule.against for name, tac in rule.curves.items()}
    return replace(rule, curves=rates, y_label="TAC / survey biomass")


def figure_blocks(chapter: Chapter, rule: Omp14Rule) -> Iterator[Block]:
    calc, year = chapter.calc, chapter.year
    yield Paragraph(
        f"{chapter.link('sardine-rule', 'The first figure')} and "
        f"{chapter.link('sardine-rate', 'the second')} are the specification’s, recomputed with "
        f"the {year - 1} TAC. The original TAC is the full one, the initial TAC is the part given "
        "in January, and the maximum is what the best recruitment could bring in June. "
        f"{chapter.link('anchovy-rule', 'The third')} shows the TAC and harvest rate for anchovy."
    )
    sardine = ControlRule(
        q.sardine_biomass,
        {
            "Original TAC": january.sardine_tac,
            "Initial TAC": january.sardine_initial_tac,
            "Maximum TAC": june_sardine.largest_final_tac,
        },
        "November sardine biomass (thousand tonnes)",
        _TAC,
        1500,
        {
            "Exceptional Circumstances threshold": q.sardine_threshold,
            "Top of buffer zone": january.buffer_top,
        },
    )
    yield chapter.figure(
        "sardine-rule",
        f"The control rule for the directed sardine TAC in {year}.",
        control_rule_svg(calc, replace(sardine, marker_text=chapter.amount(january.sardine_tac))),
        number="1",
    )
    yield chapter.figure(
        "sardine-rate",
        "The harvest rates of the original, initial and maximum sardine TACs.",
        control_rule_svg(calc, _as_harvest_rate(sardine)),
        number="2",
    )
    anchovy = ControlRule(
        q.anchovy_biomass,
        {
            "Initial TAC": january.anchovy_initial_tac,
            "Before constraints (OMP.3)": january.anchovy_formula,
        },
        "November anchovy biomass (thousand tonnes)",
        _TAC,
        4000,
        {"Threshold": q.anchovy_threshold},
        chapter.amount(january.anchovy_initial_tac),
    )
    rate = _as_harvest_rate(replace(anchovy, curves={"Initial TAC": january.anchovy_initial_tac}))
    yield chapter.figure(
        "anchovy-rule",
        f"The control rule for the initial anchovy TAC in {year}, and its harvest rate.",
        control_rule_svg(calc, anchovy, rate),
    )
    if calc.section.has_june:
        final = ControlRule(
            q.anchovy_recruits,
            {
                "Final TAC": rule.anchovy.tac,
                "Before constraints (OMP.12)": june_anchovy.unconstrained,
            },
            "May anchovy recruitment (billions)",
            _TAC,
            350,
            marker_text=chapter.amount(rule.anchovy.tac),
        )
        yield chapter.figure(
            "anchovy-june-rule",
            (
                f"The {lowered(rule.anchovy.tac.meaning)} for {year} against the recruit "
                f"survey’s result."
            ),
            control_rule_svg(calc, final),
        )
