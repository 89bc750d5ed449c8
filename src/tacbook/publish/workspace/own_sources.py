"""The analyst's own notebooks, chapters and house style: checked, and placed for a build."""

import io
import json
import re
import zipfile
from collections.abc import Collection, Iterable, Mapping
from itertools import count
from pathlib import PurePosixPath

from tacbook.base.words import listed
from tacbook.errors import InputError, refused
from tacbook.inputs.files import decode
from tacbook.publish.workspace.job import Source, Subject
from tacbook.publish.workspace.layout import Workspace
from tacbook.years import own_files, snapshot
from tacbook.years.document import FrontMatter
from tacbook.years.procedures import is_taken

SUMMARY, WORD_TEMPLATE = "tacbook-summary.md", "tacbook-template.docx"
_LONGEST_NAME = 40


def distrusted(place: object, notebooks: Collection[str]) -> InputError:
    """The error that refuses to run stored notebooks without --trust."""
    what = f"the notebook{'s' * (len(notebooks) > 1)} {listed(list(notebooks))}"
    return refused(
        place, f"would run {what}, stored with it; add --trust if you trust whoever made it"
    )


def page_name(path: str, taken: Collection[str]) -> str:
    stem = re.sub("[^a-z0-9_]+", "-", PurePosixPath(path).stem.lower())[:_LONGEST_NAME]
    stem = stem.strip("-_").removesuffix("-appendix") or "chapter"
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(e for e in names if e not in (*taken, "what-if") and not is_taken(e))


def own_source(
    work: Workspace,
    name: str,
    path: str,
    content: bytes,
    files: Iterable[str],
    inputs: tuple[str, str],
    *,
    section: str = "",
    subject: Subject | None = None,
    is_appendix: bool = False,
) -> Source:
    """``inputs`` has the parameter that names the year file or the study, and that file's name."""
    text, suffix = decode(content, path), PurePosixPath(path).suffix.lower()
    if suffix == ".ipynb":
        _check_notebook(path, text)
    copy = work.sources / f"{name}{suffix}"
    copy.write_bytes(text.encode())
    depth = max(map(own_files.climb, files), default=0)
    parameters = {inputs[0]: f"{'../' * (depth + 1)}{snapshot.FOLDER}/{inputs[1]}"}
    parameters |= {"section": section} if section else {}
    is_code = own_files.is_code(path, content)
    return Source(name, str(copy), path, parameters, True, is_code, is_appendix, depth, subject)


def _check_notebook(path: str, text: str) -> None:
    try:
        notebook = json.loads(text)
    except ValueError as error:
        line, cause = getattr(error, "lineno", None), getattr(error, "msg", "too large a number")
        raise refused(path, f"is not a Jupyter notebook: {cause}", line) from error
    except RecursionError as error:
        raise refused(path, "is not a Jupyter notebook: it is nested too deeply") from error
    if not (isinstance(notebook, dict) and isinstance(notebook.get("cells"), list)):
        raise refused(path, "is not a Jupyter notebook; save it from JupyterLab")


def logo_name(document: FrontMatter) -> str:
    return document.logo and f"tacbook-logo{PurePosixPath(document.logo).suffix.lower()}"


def bibliography_names(document: FrontMatter) -> list[str]:
    return [f"tacbook-references-{number}.bib" for number, _ in enumerate(document.bibliography, 1)]


def needs_a_list_of_works(
    document: FrontMatter, notebooks: Iterable[str], contents: Mapping[str, bytes]
) -> bool:
    """A chapter may place the list itself."""
    pages = (*notebooks, *document.chapters, *document.appendices)
    is_placed = any(b"{bibliography}" in contents[each] for each in pages)
    return bool(document.bibliography) and not is_placed


def chapter_sources(
    work: Workspace,
    document: FrontMatter,
    contents: Mapping[str, bytes],
    inputs: tuple[str, str],
    earlier: Iterable[Source],
) -> list[Source]:
    """The ``earlier`` ones, and then the document's own chapters and appendices."""
    sources = list(earlier)
    for path in (*document.chapters, *document.appendices):
        name = page_name(path, [each.name for each in sources])
        is_appendix = path in document.appendices
        sources.append(
            own_source(
                work, name, path, contents[path], document.files, inputs, is_appendix=is_appendix
            )
        )
    return sources


def names_in_book(document: FrontMatter) -> dict[str, str]:
    """The path of each file of the house style, by its name in the book's folder."""
    names = {
        SUMMARY: document.summary,
        WORD_TEMPLATE: document.word_template,
        logo_name(document): document.logo,
        **dict(zip(bibliography_names(document), document.bibliography, strict=True)),
    }
    return {name: path for name, path in names.items() if path}


def house_files(document: FrontMatter, contents: Mapping[str, bytes]) -> dict[str, bytes]:
    """By their names in the book's folder, with any text as UTF-8."""
    if document.word_template and not _is_word(contents[document.word_template]):
        raise refused(document.word_template, "is not a Word document; save it from Word as .docx")
    return {
        name: decode(contents[path], path).encode()
        if name.endswith((".md", ".bib"))
        else contents[path]
        for name, path in names_in_book(document).items()
    }


def _is_word(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return "word/document.xml" in archive.namelist()
    except Exception:  # each kind of damage has its own
        return False
