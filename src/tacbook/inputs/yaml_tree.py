"""A YAML file as plain mappings, lists and text, with the line of each key.

Values stay as typed, so that YAML cannot turn 0.10 into 0.1, or "no" into False. Reading from the
parser's events lets the limits apply before anything large is built.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import yaml
from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from tacbook.errors import Finding, InputError, Place, quoted, refused
from tacbook.inputs.files import decode

KeyPath: TypeAlias = tuple[str | int, ...]

MOST_LEVELS = 12


class TreeLimits(NamedTuple):
    """How large a YAML file may be."""

    file_bytes: int
    values: int
    aliases: int


def dotted(path: KeyPath) -> str:
    """A key's path as a message shows it, such as a.b[1].c, with items counted from 1."""
    shown = "".join([f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path])
    return quoted(shown[1:], longest=100)[1:-1]


@dataclass
class Tree:
    """A YAML file's content as it was typed, with the line of each key.

    ``after_comma`` has the keys with no colon that follow unquoted text inside {...}.
    """

    file: str
    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Finding] = field(default_factory=list)
    after_comma: set[KeyPath] = field(default_factory=set)

    def line(self, path: KeyPath) -> int:
        """The line of a key or, if it is absent, that of the nearest key above it."""
        while path and path not in self.lines:
            path = path[:-1]
        return self.lines[path] if path else 1

    def place(self, path: KeyPath) -> Place:
        return Place(self.file, self.line(path), dotted(path))

    def problem(self, path: KeyPath, message: str) -> Finding:
        return self.place(path).problem(message)


def read_tree(content: bytes, file: str, limits: TreeLimits) -> Tree:
    """Open a YAML file from its bytes, in any usual encoding. Raises InputError."""
    return parse_tree(decode(content, file), file, limits)


def parse_tree(text: str, file: str, limits: TreeLimits) -> Tree:
    """Read YAML text into a Tree. Raises InputError if it is invalid or past the limits.

    libyaml is many times quicker, but ruamel.yaml reads all of YAML 1.2 and explains faults.
    """
    text = _with_plain_spaces(text)
    if yaml.__with_libyaml__ and "\t" not in text:
        with suppress(yaml.YAMLError, ValueError):
            return _Reader(file, yaml.parse(text, yaml.CBaseLoader), limits).read()
    try:
        return _Reader(file, YAML(typ="safe", pure=True).parse(text), limits).read()
    except MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from error
    except (YAMLError, ValueError, AssertionError, OverflowError) as error:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        reason = getattr(error, "reason", None) or "it cannot be parsed"
        raise refused(file, f"is not valid YAML: {reason}", line) from error


def _with_plain_spaces(text: str) -> str:
    """The text with ordinary spaces in its layout.

    YAML's layout allows neither the non-breaking spaces of pasted text nor Notepad's tabs.
    """
    if "\t" not in text and "\u00a0" not in text:
        return text
    layout = r"^[ \u00a0]*(?:[\w ]+:[ \t\u00a0]+)?"
    text = re.sub(layout, lambda found: re.sub("[\t\u00a0]", " ", found[0]), text, flags=re.M)
    if re.search(r"^\t* +[^\s#]", text, flags=re.M):  # among spaces, a tab's depth is unknown
        return text
    return re.sub(r"^\t+", lambda tabs: "  " * len(tabs[0]), text, flags=re.M)


def _syntax_error(error: Any, text: str, file: str) -> InputError:
    """The refusal of invalid YAML, with a hint drawn from the line at fault."""
    mark = error.problem_mark or error.context_mark
    unclosed = error.context_mark and re.search("quoted|flow|simple key", error.context or "")
    line = (error.context_mark if unclosed else mark).line + 1
    typed = [*text.split("\n"), ""][line - 1]
    if "\t" in typed:
        hint = "use spaces, not tabs"
    elif "escape" in (error.problem or ""):
        hint = "put 'single quotes', not double ones, around text that holds a backslash"
    elif re.search(r"[{,] *[\w ]+: +[^\s'\"{\[][^,}]*[{\[]", typed):
        hint = "inside {...}, put quotes around a formula or symbol that holds a brace or bracket"
    elif typed.count(": ") > 1:
        hint = "put quotes around text that holds a colon"
    else:
        hint = "expected 'key: value', indented with spaces in line with its neighbours"
    return refused(file, f"is not valid YAML ({error.problem}); {hint}", line)


class _Reader:
    """Builds a Tree from a parser's events, and keeps the file within its limits."""

    def __init__(self, file: str, stream: Iterator[Any], limits: TreeLimits) -> None:
        self.limits = limits
        self.tree = Tree(file)
        self.stream = stream
        self.anchors: dict[str, Any] = {}
        self.aliases = 0
        self.values = 0

    def read(self) -> Tree:
        for event in self.stream:
            if _is(event, "DocumentStartEvent"):
                document = self._node(next(self.stream), ())
                if self.tree.data is None:
                    self.tree.data = document
                elif document is not None:
                    raise self._refused(event, "a second YAML document starts here; keep only one")
        return self.tree

    def _refused(self, event: Any, message: str) -> InputError:
        return refused(self.tree.file, message, event.start_mark.line + 1)

    def _count(self, event: Any, depth: int) -> None:
        self.values += 1
        most = self.limits.values
        if self.values > most:
            raise self._refused(
                event, f"has more than the limit of {most} values, counting aliases in full"
            )
        if depth > MOST_LEVELS:
            raise self._refused(event, f"is nested deeper than the limit of {MOST_LEVELS} levels")

    def _node(self, event: Any, path: KeyPath) -> Any:
        if _is(event, "AliasEvent"):
            return self._alias(event, len(path))
        self._count(event, len(path))
        if event.tag is not None:
            raise self._refused(event, "YAML tags are not used; put quotes around text such as !x")
        value: Any
        if _is(event, "MappingStartEvent"):
            value = self._mapping(path, event.flow_style)
        elif _is(event, "SequenceStartEvent"):
            value = self._sequence(path)
        else:
            value = _text(event)
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def _alias(self, event: Any, depth: int) -> Any:
        self.aliases += 1
        if self.aliases > self.limits.aliases:
            raise self._refused(event, f"has more than the limit of {self.limits.aliases} aliases")
        if event.anchor not in self.anchors:
            alias = quoted(f"*{event.anchor}")
            raise self._refused(event, f"{alias} is an undefined alias; if it is text, quote it")
        return self._copy(self.anchors[event.anchor], event, depth)

    def _copy(self, value: Any, event: Any, depth: int) -> Any:
        """A copy of what an alias stands for, each part of which counts towards the limits."""
        self._count(event, depth)
        if isinstance(value, dict):
            return {key: self._copy(each, event, depth + 1) for key, each in value.items()}
        if isinstance(value, list):
            return [self._copy(each, event, depth + 1) for each in value]
        return value

    def _sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not _is(event := next(self.stream), "SequenceEndEvent"):
            self.tree.lines.setdefault((*path, len(items)), event.start_mark.line + 1)
            items.append(self._node(event, (*path, len(items))))
        return items

    def _mapping(self, path: KeyPath, in_braces: bool) -> dict[str, Any]:
        items: dict[str, Any] = {}
        after_text = False
        while not _is(event := next(self.stream), "MappingEndEvent"):
            if not _is(event, "ScalarEvent"):
                raise self._refused(event, "expected a plain key before the colon")
            key, line = event.value.strip(), event.start_mark.line + 1
            first_line = self.tree.lines.setdefault((*path, key), line)
            under = next(self.stream)
            value = self._node(under, (*path, key))
            is_plain = _is(under, "ScalarEvent") and not under.style
            if in_braces and after_text and is_plain and not under.value:
                self.tree.after_comma.add((*path, key))
            after_text = is_plain
            if key in items:
                place = Place(self.tree.file, line, dotted((*path, key)))
                self.tree.problems.append(given_twice(place, first_line))
            items.setdefault(key, value)
        return items


def given_twice(place: Place, first_line: int | None) -> Finding:
    return place.problem(f"is given twice (first on line {first_line}); keep only one")


def _is(event: Any, kind: str) -> bool:
    """Whether an event is of this kind. It goes by name, as each parser has its own classes."""
    return type(event).__name__ == kind


def _text(event: Any) -> str | None:
    """A single value as text, or None for a blank.

    Paragraphs end up separated by an empty line, in whichever style they were typed.
    """
    text: str = event.value.strip()
    if not text or (not event.style and text in ("~", "null", "Null", "NULL")):
        return None
    return text if event.style == "|" or "\n" not in text else re.sub(r"\n+", "\n\n", text)
