"""The first page of a study's report: the verdicts, and the chief outcomes."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import capitalised
from tacbook.report.elements.blocks import Block, Bullets, Notice, Paragraph
from tacbook.report.elements.markup import bold, lowered, prose
from tacbook.report.study import rows, verdicts
from tacbook.report.study.tables import split_tables
from tacbook.report.study.tuning_rows import tuning_rows
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.study.reader import Study


def status_notices(results: StudyResults) -> Iterator[Notice]:
    """A notice that the study is illustrative, if it is."""
    if results.study.status == "illustrative":
        words = (
            "The operating model or the data is invented to show the method. These results say "
            "nothing of any real stock, and do not reproduce any published test."
        )
        yield Notice("Illustrative", [words], is_warning=True)


def _models(study: Study) -> str:
    pooled, tests = len(study.reference_set), len(study.robustness_tests)
    if pooled + tests == 1:
        return "an operating model"
    words = f"a Reference Set of {pooled} operating model{'s' * (pooled > 1)}"
    return words + f" and {tests} robustness test{'s' * (tests > 1)}" * bool(tests)


def summary_blocks(results: StudyResults) -> Iterator[Block]:
    """The first page: what was run, the verdicts, the chief outcomes, and any tuning or warning."""
    study = results.study
    yield Paragraph(
        f"{prose(capitalised(study.base.procedure.title))} was run against {_models(study)}, in "
        f"{rows.extent(study)}{' each' * (len(study.members) > 1)}. Biomass is spawning biomass, "
        "and risk is the chance that it falls below the stock’s risk threshold in any year."
    )
    if said := list(verdicts.verdict_sentences(results)):
        yield Bullets([f"{bold(prose(heading))} {prose(words)}" for heading, words in said])
    yield from _verdict_tables(results)
    caption = f"The chief outcomes{rows.pooled_words(study)}. {rows.SPREAD_KEY}"
    chief = rows.spread_rows(results, rows.chief_outcomes(results), is_grouped=False)
    yield from split_tables("chief-results", caption, chief)
    if chosen := tuning_rows(results).body:
        values = [
            f"{lowered(name)}, {tuned} (95% range {span})" for name, _, tuned, span, _ in chosen
        ]
        yield Paragraph(f"{bold('Tuned values:')} {prose('; '.join(values))}.")
    if results.warnings:
        yield Notice("Warning", [prose(each) for each in results.warnings], is_warning=True)


def _verdict_tables(results: StudyResults) -> Iterator[Block]:
    plain = verdicts.verdict_rows(results)
    caption = "Is each limit met?" if results.study.targets else "The risk."
    caption += " Each value has its Monte Carlo error."
    if any(verdicts.CLOSE in cell for row in plain.body for cell in row[1:]):
        caption += f" {verdicts.CLOSE} Other draws could reverse it."
    for table in split_tables("verdicts", caption, plain):
        body = [
            [name, *(bold(each) if each.startswith(verdicts.NOT_MET) else each for each in cells)]
            for name, *cells in table.rows
        ]
        yield replace(table, rows=body)
