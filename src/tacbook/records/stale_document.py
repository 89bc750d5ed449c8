"""What a later stage's document still has from the stage that was archived before it."""

from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.errors import InputError
from tacbook.years.record import Record
from tacbook.years.year_file import YearFile, read_year_file


def left_from_earlier_stage(year_file: YearFile, versions: list[Record]) -> Iterator[str]:
    """A warning if its title, date or summary is that of the last version of an earlier stage."""
    for version in reversed(versions):
        try:
            earlier = read_year_file(version.folder, consulted=True)
        except InputError:
            continue
        if not _is_later(year_file, earlier):
            continue
        now, then = _dated_parts(year_file), _dated_parts(earlier)
        same = [part for part, content in now.items() if content and content == then[part]]
        if same:
            are = "is" if len(same) == 1 else "are"
            yield (
                f"The document's {listed(same)} {are} as in {version.title}, which was for an "
                "earlier stage. Check that this is meant."
            )
        return


def _is_later(year_file: YearFile, earlier: YearFile) -> bool:
    """Whether any section has reached a later stage than it had in the earlier file."""
    return any(
        section.stage > earlier.sections[name].stage
        for name, section in year_file.sections.items()
        if name in earlier.sections
    )


def _dated_parts(year_file: YearFile) -> dict[str, object]:
    document = year_file.document
    summary = year_file.own_files.get(document.summary, b"").split()  # whatever its line ends
    return {"title": document.title, "date": document.date, "summary": summary}
