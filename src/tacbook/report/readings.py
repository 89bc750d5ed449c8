"""How an unclear passage of a document is read, in words."""

from tacbook.report.elements.markup import bold, prose
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.procedure import Reading


def reading_words(reading: Reading, year: YearName | str, chosen: str = "") -> str:
    """A reading as Markdown, with the option that is used and the others if it is open.

    ``chosen`` is a year's option. Without one, the first is given as the default.
    """
    words = prose(in_year(reading.text, year))
    if not reading.options:
        return words
    options = dict(reading.options)
    used = prose(options.pop(chosen or next(iter(options))))
    others = [f"{prose(text)} (`{reading.name}: {name}`)" for name, text in options.items()]
    title = bold(f"Open: {prose(reading.meaning)}.")
    uses = "This report uses" if chosen else "The default is"
    return (
        f"{title} {words} {uses} {used}. Under `readings`, a year "
        f"file can choose instead {' or '.join(others)}."
    )
