"""How an unclear passage of a document is read, in words."""

from tacbook.report.markup import bold, prose
from tacbook.rules.definition import Reading, in_year


def reading_words(reading: Reading, year: int | str, chosen: str = "") -> str:
    """``chosen`` is a year's option for an open one. Before any year, the first is the default."""
    words = prose(in_year(reading.text, year))
    if not reading.options:
        return words
    options = {name: f"{prose(text)} ({prose(name)})" for name, text in reading.options.items()}
    used, others = options.pop(chosen or next(iter(options))), " or ".join(options.values())
    return (
        f"{bold(f'Open: {prose(reading.name)}.')} {words} "
        f"{'This report uses' if chosen else 'The default is'} {used}. The alternative is {others}."
    )
