"""Telling from the fingerprint in a Word file whether it was built from a record's inputs."""

import re
from collections.abc import Iterator
from contextlib import suppress

from tacbook.base.words import listed
from tacbook.errors import InputError
from tacbook.report.front_matter import SHORT_FINGERPRINT
from tacbook.years import record_folders
from tacbook.years.record import Record, open_record

# A report also lists its earlier versions, each as "(inputs 75bcd10f2c87)".
_FINGERPRINT = re.compile(
    rf"""(?i: fingerprint | inputs ) .{{0,40}}? (?<! \(inputs\s )
    \b (?P<short> [0-9a-f]{{{SHORT_FINGERPRINT}}} )
    (?: [0-9a-f]{{{64 - SHORT_FINGERPRINT}}} )? \b""",
    re.VERBOSE | re.DOTALL,
)


def other_fingerprints(record: Record, text: str) -> Iterator[str]:
    """Words for each fingerprint in a text that is not the record's. They follow a file's name."""
    own = record.description.fingerprint[:SHORT_FINGERPRINT]
    year = record.results.season or record.results.year
    for fingerprint in dict.fromkeys(_FINGERPRINT.findall(text)):
        if fingerprint == own:
            continue
        sources = list(_records_with(fingerprint, record))
        whose = f" of {listed([source.title for source in sources])}" if sources else ""
        fact = f"has the fingerprint {fingerprint}{whose}, but {record.title} has {own}"
        if sources and all(source.results.year != record.results.year for source in sources):
            yield f"{fact}. That is another year's, so check that this is the file for {year}"
        elif sources and all(_is_later_version(source, record) for source in sources):
            yield f"{fact}. That is a later version, so check which one is to be signed off"
        else:
            yield (
                f"{fact}, so it was built from other inputs. That is normal if it was built before "
                f"the decision was typed in. Check that it is for {year}, and that its data and "
                "limits are this version's"
            )


def _is_later_version(other: Record, record: Record) -> bool:
    theirs, ours = other.description, record.description
    return theirs.name == ours.name and theirs.version > ours.version


def _records_with(fingerprint: str, beside: Record) -> Iterator[Record]:
    """The versions in the same folder of records whose fingerprint starts like this."""
    if not record_folders.VERSION.fullmatch(beside.folder.name):
        return
    for name in record_folders.names_in(beside.folder.resolve().parent.parent):
        for folder in record_folders.versions(name).values():
            with suppress(InputError):  # verify says what is wrong with it
                record = open_record(folder)
                if record.description.fingerprint.startswith(fingerprint):
                    yield record
