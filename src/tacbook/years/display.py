"""A year's limits as a notebook or a Python prompt shows them."""

from collections.abc import Iterable, Iterator
from html import escape

from tacbook.base.words import capitalised
from tacbook.equations.amounts import as_reported
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.notes.gathering import warnings_of

_HEADERS = ("Limit", "Value", "Equation", "Case or bound")
_ALIGNMENTS = ("left", "right", "left", "left")


def _rows(calculation: Calculation) -> Iterator[tuple[str, ...]]:
    decided = calculation.standing.decided_limits
    for limit in calculation.rule.listed_limits:
        step = limit.step
        applied = calculation.applied(step)
        if step.id in decided:
            applied.append(f"the working group set {as_reported(step, decided[step.id])}")
        number = calculation.equation_number(step)
        yield (
            calculation.wording.meaning(step),
            calculation.wording.amount(step),
            number,
            "; ".join(applied),
        )


def _title(calculation: Calculation, year: YearName, status: str) -> str:
    return f"{capitalised(calculation.title)}: limits for {year} ({status})"


def as_text(year: YearName, status: str, calculations: Iterable[Calculation]) -> str:
    """Each section's limits and warnings, for a Python prompt."""
    lines = []
    for calculation in calculations:
        lines.append(_title(calculation, year, status))
        lines += [f"  {name}: {value}" for name, value, *_ in _rows(calculation)]
        lines += [f"  Warning: {words}" for words in warnings_of(calculation)]
    return "\n".join(lines).replace("\u00a0", " ")


def as_html(year: YearName, status: str, calculations: Iterable[Calculation]) -> str:
    """Each section's limits as a table, with its warnings, for a notebook."""
    head = _html_row("th", _HEADERS)
    parts = []
    for calculation in calculations:
        body = "".join(_html_row("td", cells) for cells in _rows(calculation))
        parts.append(f"<p><b>{escape(_title(calculation, year, status))}</b></p>")
        parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
        parts += [f"<p><b>Warning:</b> {escape(words)}</p>" for words in warnings_of(calculation)]
    # These classes keep MathJax from reading a user's dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _html_row(tag: str, cells: Iterable[str]) -> str:
    row = ""
    for side, cell in zip(_ALIGNMENTS, cells, strict=True):
        row += f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>'
    return f"<tr>{row}</tr>"
