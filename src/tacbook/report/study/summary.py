"""The first page of a study's report: the verdicts, and the chief outcomes."""

from collections.abc import Iterator

from tacbook.base.words import capitalised, lowered
from tacbook.report.elements.blocks import Block, Bullets, Notice, Paragraph
from tacbook.report.elements.markup import bold, counted, prose
from tacbook.report.study import model_rows, rows, verdicts
from tacbook.report.study.tables import split_tables
from tacbook.report.study.terms import term_blocks
from tacbook.report.study.tuning_rows import tuning_grid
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
    words = f"a Reference Set of {counted(pooled, 'operating model')}"
    if tests:
        words += f" and {counted(tests, 'robustness test')}"
    return words


def summary_blocks(results: StudyResults) -> Iterator[Block]:
    """The first page: what was run, the verdicts, the chief outcomes, and any tuning or warning."""
    study = results.study
    extent = rows.extent(study)
    if len(study.members) > 1:
        extent += " each"
    yield Paragraph(
        f"{prose(capitalised(study.base.procedure.title))} was run against {_models(study)}, in "
        f"{extent}."
    )
    if said := list(verdicts.verdict_sentences(results)):
        yield Bullets([f"{bold(prose(heading))} {prose(words)}" for heading, words in said])
    yield from term_blocks(results)
    yield from _verdict_tables(results)
    caption = f"The chief outcomes{rows.pooled_words(study)}. {rows.SPREAD_KEY}"
    chief = rows.spread_grid(results, rows.chief_outcomes(results), is_grouped=False)
    yield from split_tables("chief-results", caption, chief)
    if chosen := tuning_grid(results).plain_rows():
        values = [
            f"{lowered(name)}, {tuned} (95% range {span})" for name, _, tuned, span, _ in chosen
        ]
        yield Paragraph(f"{bold('Tuned values:')} {prose('; '.join(values))}.")
    if results.warnings:
        yield Notice("Warning", [prose(each) for each in results.warnings], is_warning=True)


def _verdict_tables(results: StudyResults) -> Iterator[Block]:
    grid = verdicts.verdict_grid(results)
    caption = "Is each target met?" if results.study.targets else "The risk."
    caption += " Each value has its Monte Carlo error." + model_rows.key_sentence(results.study)
    if results.study.targets and not all(row.is_judged for row in model_rows.for_verdicts(results)):
        caption += " A single model is there for comparison, and has no verdict."
    if any(verdicts.CLOSE in cell.words for row in grid.rows for cell in row.cells[1:]):
        caption += f" {verdicts.CLOSE} Other draws could reverse it."
    return split_tables("verdicts", caption, grid)
