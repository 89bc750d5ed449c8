"""A year's limits as a notebook or a Python prompt shows them."""

from collections.abc import Iterable, Iterator

from tacbook.base.words import capitalised
from tacbook.equations.amounts import as_reported
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.notes.gathering import warnings_of

_HEADERS = ("Limit", "Value", "Equation", "Case or bound")


def _rows(calculation: Calculation) -> Iterator[tuple[str, ...]]:
    decided = calculation.decided_limits
    for step in (each.step for each in calculation.rule.listed_limits):
        applied = calculation.applied(step)
        if step.id in decided:
            applied.append(f"the working group set {as_reported(step, decided[step.id])}")
        number = calculation.equation_number(step)
        yield calculation.meaning(step), calculation.amount(step), number, "; ".join(applied)


def _title(calculation: Calculation, year: YearName, status: str) -> str:
    return f"{capitalised(calculation.title)}: limits for {year} ({status})"


def as_text(year: YearName, status: str, calculations: Iterable[Calculation]) -> str:
    lines = []
    for each in calculations:
        lines.append(_title(each, year, status))
        lines += [f"  {name}: {value}" for name, value, *_ in _rows(each)]
        lines += [f"  Warning: {words}" for words in warnings_of(each)]
    return "\n".join(lines).replace("\u00a0", " ")


def as_html(year: YearName, status: str, calculations: Iterable[Calculation]) -> str:
    from html import escape  # calc does without

    def row(tag: str, cells: Iterable[str]) -> str:
        sides = ("left", "right", "left", "left")
        pairs = zip(sides, map(escape, cells), strict=True)
        inside = "".join(f'<{tag} style="text-align:{side}">{cell}</{tag}>' for side, cell in pairs)
        return f"<tr>{inside}</tr>"

    parts = []
    for each in calculations:
        body = "".join(row("td", cells) for cells in _rows(each))
        parts.append(f"<p><b>{escape(_title(each, year, status))}</b></p>")
        parts.append(f"<table><thead>{row('th', _HEADERS)}</thead><tbody>{body}</tbody></table>")
        parts += [f"<p><b>Warning:</b> {escape(words)}</p>" for words in warnings_of(each)]
    # These classes keep MathJax from reading a user's dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
