"""No control flow reads the wording of tacbook's own messages, so any of them can be reworded."""

import ast
import re
from collections.abc import Iterator

import pytest

from support.files import ROOT

SOURCE = ROOT / "src" / "tacbook"
TEXT_METHODS = {"startswith", "endswith", "partition", "rpartition", "split", "rsplit"}
REGEX_METHODS = {"search", "match", "fullmatch", "findall", "finditer", "split", "sub"}
# The source is read without its types, so a finding or an error is known by its name.
FINDING_OR_ERROR = re.compile(r"(\w+_)?(error|finding|problem|doubt|refusal|reason|note|warning)")

# By file, the texts that may be read because another program worded them.
OTHERS_MESSAGES = {
    "base/folders.py": {"str(error)"},  # the operating system's, for a full disk
    "publish/printed/pdf.py": {"error.message", "warning.message"},  # Typst's
    "publish/running/notebooks.py": {"str(error)"},  # jupytext's, YAML's and nbformat's
}


def wording_in(node: ast.expr) -> str | None:
    """The code for the text of a finding or an error, if that is what an expression is."""
    match node:
        case ast.Attribute(attr="message"):
            return ast.unparse(node)
        case ast.Attribute(ast.Name(name), "text") | ast.Call(ast.Name("str"), [ast.Name(name)]):
            return ast.unparse(node) if FINDING_OR_ERROR.fullmatch(name) else None
        case ast.Call(ast.Attribute(text, "strip" | "lower" | "casefold")):
            return wording_in(text)
    return None


def subjects_of(node: ast.AST) -> Iterator[ast.expr]:
    """The expressions that a piece of code searches or takes apart."""
    match node:
        case ast.Compare(left, [ast.In() | ast.NotIn()], [right]):
            yield right
            # Looking for a whole text among others, to say it only once, reads no wording.
            if isinstance(right, ast.Constant | ast.Tuple | ast.List | ast.Set):
                yield left
        case ast.Call(ast.Attribute(owner, method), arguments):
            if method in TEXT_METHODS:
                yield owner
            if method in REGEX_METHODS:
                yield from arguments


def wording_read_by(code: str) -> set[str]:
    """The texts of findings and errors that some code searches or takes apart."""
    read = set()
    for node in ast.walk(ast.parse(code)):
        for subject in subjects_of(node):
            if wording := wording_in(subject):
                read.add(wording)
    return read


def test_only_the_messages_of_other_programs_are_read():
    read = {}
    for path in SOURCE.rglob("*.py"):
        if wording := wording_read_by(path.read_text("utf-8")):
            read[path.relative_to(SOURCE).as_posix()] = wording
    assert read == OTHERS_MESSAGES


@pytest.mark.parametrize(
    "code",
    [
        "reason.message.startswith('is missing')",
        "problems[0].message.endswith('threshold')",
        "'missing' in str(error)",
        "'missing' not in str(error).lower()",
        "problem.message in ('is missing', 'is blank')",
        "str(problem).partition('; ')",
        "warning.text.split(': ')",
        "re.search('missing', finding.message)",
        "PATTERN.match(str(error))",
    ],
)
def test_code_that_reads_wording_is_caught(code):
    assert wording_read_by(code)


def test_code_that_only_shows_wording_is_not_caught():
    assert not wording_read_by("print(str(error), finding.message, str(path).endswith('.csv'))")
