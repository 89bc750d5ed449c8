"""The works in BibTeX and biblatex files, as pandoc reads them."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tacbook.errors import BuildError, quoted
from tacbook.publish import pandoc
from tacbook.publish.pandoc import Json, element, text_of

# For English, pandoc would lower the capitals in a title, such as those of Agulhas Bank.
_KEEPS_CAPITALS = "la"
_GENRES = {
    "phdthesis": "PhD thesis",
    "mathesis": "Master’s thesis",
    "techreport": "Technical report",
    "resreport": "Research report",
}
_PRINTED = ("title", "container-title", "author", "editor", "publisher", "note")
_GENERATIONS = re.compile(r"([JS]n?r|[IVX]+|\d+\w\w)\.?")
_SCRIPTS = {"sub": r"\textsubscript", "sup": r"\textsuperscript"}
# What reference managers write, and what pandoc needs in its place so that it loses nothing.
_SPELLINGS = {
    r"\{\\textless\}(/?(?:i|em|sub|sup))\{\\textgreater\}": r"<\1>",
    r"<(?:i|em)>(.*?)</(?:i|em)>": r"\\emph{\1}",
    r"<(sub|sup)>(.*?)</\1>": lambda tag: _SCRIPTS[tag[1]] + "{" + tag[2] + "}",
    r"\\(?:[mh]box|text|textnormal)\b": r"\\textrm",
    r"(?m)^([^$\n]*[^$\\\n])\$(?= ?\d[^$\n]*$)": r"\1\\$",  # a sum of money
    r"(?i)\b(?=(langid|hyphenation)\s*=)": "unused-",
    r"""(?i)\byear(?=\s*=\s*[{"](?!\s*\d{0,4}\s*[}"]))""": "pubstate",  # such as "in press"
}


class Work(NamedTuple):
    """``fields`` are as citeproc takes them. The ``doubts`` matter only if the work is cited."""

    fields: dict[str, Json]
    doubts: list[str]

    def words(self, field: str) -> str:
        return text_of(self.fields.get(field, []))


def read_library(files: Mapping[str, str]) -> dict[str, Work]:
    """Each work by its key in lower case, from each file's text by its name.

    The files are read as one, since one may have the abbreviations that another uses.
    """
    texts = {name: _for_pandoc(text) + "\n" for name, text in files.items()}
    try:
        tree = pandoc.run(
            "".join(texts.values()).encode(),
            "--from=biblatex",
            "--to=json",
            language=_KEEPS_CAPITALS,
        )
    except pandoc.PandocError as error:
        raise _unreadable(texts, error.complaint) from error
    works: dict[str, Work] = {}
    for reference in json.loads(tree)["meta"].get("references", {"c": []})["c"]:
        work = _work(reference["c"])
        first = works.setdefault(work.words("id").lower(), work)
        if first.fields != work.fields:
            first.doubts.append("is the key of two works, and the first is cited; rename one")
    return works


def _for_pandoc(text: str) -> str:
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text)  # type: ignore[call-overload]
    return "".join(_with_signs_kept(text))


def _with_signs_kept(text: str) -> Iterator[str]:
    """Inside a field, % and # are signs. Anywhere else, % starts a comment."""
    depth = 0  # of braces: 1 is inside a work, and more is inside one of its fields
    is_quoted = is_comment = False
    for piece in re.split(r'(\\[^\n]|[{}"%#\n])', text):
        if is_comment:
            is_comment = piece != "\n"
        elif piece in ("%", "#") and (depth > 1 or is_quoted):
            yield "\\"
        elif piece == "%":
            is_comment = True
        elif piece == '"' and depth == 1:
            is_quoted = not is_quoted
        elif piece in ("{", "}"):
            depth += 1 if piece == "{" else -1
        yield piece


def _unreadable(texts: Mapping[str, str], complaint: str) -> BuildError:
    """The error that names the file and its line, since pandoc counts through all the files."""
    stated = re.search(r"line (\d+)", complaint)
    line = int(stated[1]) if stated else 1
    *earlier_names, name = texts
    for earlier in earlier_names:
        length = texts[earlier].count("\n")
        if line <= length:
            name = earlier
            break
        line -= length
    line = min(line, texts[name].count("\n"))
    return BuildError(
        f"{name}, line {line}: cannot be read as BibTeX; look for a missing comma or brace on "
        "that line or before it"
    )


def _work(fields: dict[str, Json]) -> Work:
    """A work as pandoc read it, with its fields tidied for the list and its doubts noted."""
    work = Work(fields, [])
    if not work.words("type"):
        kind = "article-journal" if "container-title" in fields else "document"
        fields["type"] = element("MetaString", kind)
    if genre := _GENRES.get(work.words("genre")):
        fields["genre"] = element("MetaString", genre)
    if "doi" in fields:
        doi = re.sub(r"^(https?://(dx\.)?doi\.org/|doi:)", "", work.words("doi"))
        fields["doi"] = element("MetaString", doi.replace("\\", ""))
    if "url" in fields:
        fields["url"] = element("MetaString", work.words("url").replace("\\", ""))
    if not work.words("title"):
        fields["title"] = element("MetaString", work.words("id"))
        work.doubts.append("has no title that can be read; look for a lone $ or brace in it")
    for name in _PRINTED:
        for tex in _unknown_tex(fields.get(name)):
            work.doubts.append(f"has {quoted(tex)}, which is not known and is left out")
    for role in fields.keys() & {"author", "editor"}:
        for person in fields[role]["c"]:
            names = person["c"]
            if "dropping-particle" in names:  # de Moor is never Moor
                names["non-dropping-particle"] = names.pop("dropping-particle")
            if "suffix" in names and not _GENERATIONS.fullmatch(text_of(names["suffix"])):
                advice = 'join authors with "and", and put an organisation in double braces'
                work.doubts.append(f"has too many commas in a name; {advice}")
    return work


def _unknown_tex(tree: object) -> Iterator[str]:
    """Each piece of TeX in a field that pandoc did not understand."""
    match tree:
        case {"t": "RawInline", "c": [_, str(tex)]}:
            yield tex
        case dict():
            yield from _unknown_tex(list(tree.values()))
        case list():
            for each in tree:
                yield from _unknown_tex(each)
