"""How an unclear passage of a document is read, in words."""

from tacbook.base.words import listed
from tacbook.report.elements.markup import bold, prose
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.procedure import Procedure, Reading


def lapsed_readings(procedure: Procedure) -> str:
    """A sentence on the readings that a revision does not inherit. Empty if there are none."""
    kept = {reading.name for reading in procedure.readings}
    earlier = (reading for parent in procedure.lineage[1:] for reading in parent.readings)
    names = dict.fromkeys(f"“{prose(each.meaning)}”" for each in earlier if each.name not in kept)
    if not names:
        return ""
    left_out = listed(list(names), "or")
    return f"The revision does not keep the earlier procedure’s reading of {left_out}."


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
