"""What the report says about itself: its title, status and version."""

from collections.abc import Collection, Iterable, Iterator

from tacbook.base.words import listed
from tacbook.equations import KILOTONNES, TONNES
from tacbook.equations.expressions import within
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.parsing import Call
from tacbook.equations.tex import sign_of
from tacbook.report.elements.blocks import Block, Notice, Paragraph
from tacbook.report.elements.markup import bold, can_be_heading, prose, text
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.notes.gathering import outside_period, warnings_of
from tacbook.years.ledger.disagreements import disagreements
from tacbook.years.results import Results

SHORT_FINGERPRINT = 12
# Shown on every page.
STATUS_MARKS = {"draft": "Draft", "illustrative": "Illustrative: invented data", "final": ""}


def running_title(results: Results) -> str:
    """tacbook's own title for the report, with the year and any revision."""
    latest = [
        calculation.stages[-1].meaning.removeprefix("the ")
        for calculation in results.calculations.values()
        if len(calculation.stages) > 1
    ]
    revisions = listed(list(dict.fromkeys(latest)))
    words = f"Recommended catch limits for {results.year_name}"
    if revisions and can_be_heading(revisions):
        words += f": {revisions}"
    return words


def title(results: Results) -> str:
    """The year file's title for the report, or else the running title."""
    return results.year_file.document.title or running_title(results)


def status_mark(results: Results) -> str:
    """The words that mark every page of a draft or an illustrative report; none if it is final."""
    return STATUS_MARKS[results.year_file.status]


def particulars(results: Results) -> Iterator[tuple[str, str]]:
    """The status, version and other facts that go under the title, as names and plain text."""
    document = results.year_file.document
    if document.number:
        yield "Document", document.number
    if document.date:
        yield "Date", document.date
    yield "Status", results.year_file.status
    version = results.edition.version
    yield "Version", str(version.number) if version else "not archived"
    yield "Inputs", results.year_file.fingerprint[:SHORT_FINGERPRINT]


def in_a_line(particulars: Iterable[tuple[str, str]]) -> str:
    """The particulars as one line of Markdown."""
    return " · ".join(f"{bold(name + ':')} {text(value)}" for name, value in particulars)


def status_notices(results: Results, document: str = "report") -> Iterator[Notice]:
    """Any notice that the report is illustrative, or that it recomputes a past year."""
    if results.year_file.status == "illustrative":
        words = "The inputs are invented to show the method. These limits are not a recommendation."
        outside = (each for each in results.calculations.values() if any(outside_period(each)))
        expired = list(dict.fromkeys(each.procedure.title for each in outside))
        if expired:
            words += prose(f" {results.year_name} is outside the period of {listed(expired)}.")
        yield Notice("Illustrative", [words], is_warning=True)
    elif results.year_file.document.recomputed:
        words = f"This {document} recomputes the limits for {results.year_name} from their inputs. "
        yield Notice("Recomputed", [words + "It is not the official document."])


def reason_for_version(results: Results) -> Iterator[Block]:
    version = results.edition.version
    if version and version.reason:
        yield Paragraph(f"{bold('Reason for this version:')} {text(version.reason)}")


def version_blocks(results: Results) -> Iterator[Block]:
    """Why there is this version, and those that it replaces."""
    edition = results.edition
    yield from reason_for_version(results)
    if edition.earlier_versions:
        earlier = []
        for version in edition.earlier_versions:
            inputs = text(version.fingerprint[:SHORT_FINGERPRINT])
            reason = f": {text(version.reason)}" if version.reason else ""
            earlier.append(f"version {version.number} (inputs {inputs}{reason})")
        yield Paragraph(f"{bold('Earlier versions:')} {'; '.join(earlier)}")


def heading(calculation: Calculation) -> str:
    """A chapter's heading: the section's title if that can be one, or else its name."""
    title = calculation.title
    return title if can_be_heading(title) else calculation.name.replace("_", " ")


def year_of_limits(procedure: Procedure) -> str:
    """The year of the limits in TeX, as the procedure's document writes it: y or y+1, say."""
    return f"y{-procedure.paper_year:+}".removesuffix("+0")


def conventions(procedure: Procedure, functions: Collection[str] = PRIMITIVES) -> str:
    """Sentences on what the equations take for granted: the year, the masses and the functions."""
    units = {equation.quantity.unit for equation in procedure.equations.values()}
    units |= {single.unit for single in procedure.inputs}
    units |= {series.unit for series in procedure.series}
    words = f"The limits are for year ${year_of_limits(procedure)}$"
    if KILOTONNES in units:
        words += ", and masses are in thousands of tonnes (kt)"
    elif TONNES in units:
        words += ", and masses are in tonnes"
    return f"{words}.{_functions(procedure, functions)}"


def _functions(procedure: Procedure, wanted: Collection[str]) -> str:
    """A sentence on each function that the procedure uses, and that a reader may not know."""
    definitions = [equation.definition for equation in procedure.equations.values()]
    definitions += [shape.definition for shape in procedure.shapes.values()]
    called: set[str] = set()
    for definition in definitions:
        for formula in definition.formulas():
            called.update(node.name for node in within(formula.syntax) if isinstance(node, Call))
    return "".join(
        f" The function ${sign_of(name)}$ {function.means}."
        for name, function in PRIMITIVES.items()
        if function.means and name in called and name in wanted and name not in procedure.shapes
    )


def warnings(results: Results, calculation: Calculation) -> list[str]:
    """One section's warnings as Markdown, with any mismatch between it and the records."""
    is_invented = results.year_file.status == "illustrative"
    in_the_notice = list(outside_period(calculation)) if is_invented else []
    own = [each for each in warnings_of(calculation) if each not in in_the_notice]
    own += disagreements(calculation, results.ledger(calculation.name))
    return [prose(each) for each in own]
