"""The keys that a YAML file may have. One description gives both its checks and its JSON Schema.

Users choose many of the keys, so they cannot be the fields of a class.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeAlias

from tacbook.errors import InputError, Place, Problem, quoted
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted, given_twice

Form: TypeAlias = "Value | Items | Keys | Either"
Schema: TypeAlias = dict[str, Any]

_MOST_KEYS_LISTED = 16
_BAD = object()
_TEXT = {"type": ["string", "integer"]}


class Placed(NamedTuple):
    """A piece of text, and where it was typed."""

    text: str
    place: Place


class Entry(dict[str, Any]):
    """A mapping from a checked file: its valid values, and where it and each of them was typed."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.places: dict[str, Place] = {}

    def at(self, key: str) -> Place:
        """Where a key was typed or, if it is absent, where this entry was."""
        return self.places.get(key, self.place)

    def every_place(self) -> Iterator[Place]:
        """The places of its keys, and of all the keys under them."""
        yield from self.places.values()
        for value in self.values():
            for each in value if isinstance(value, list) else [value]:
                yield from each.every_place() if isinstance(each, Entry) else ()


@dataclass(eq=False, repr=False)
class Value:
    """The form of a single value: how to read it, and its JSON Schema.

    ``read`` raises ValueError. Text that is ``placed`` is checked later, so keeps its place.
    """

    read: Callable[[Any], Any]
    schema: Schema
    description: str = ""
    placed: bool = False


@dataclass(eq=False, repr=False)
class Items:
    """The form of a list. A lone item stands for a list of one."""

    item: Form
    description: str = ""


@dataclass(eq=False, repr=False)
class Either:
    """A choice of two forms: ``lone`` if a single value was typed, and otherwise ``keys``."""

    lone: Value
    keys: Form
    description: str = ""
    blank_is_lone: bool = False


@dataclass(eq=False, repr=False)
class Keys:
    """The form of a mapping. A heading with nothing under it is an empty one.

    ``others`` is the form of any key not in ``known``, which ``name`` reads. A lone value is
    that of the key ``short``, or is refused with the advice to put it under ``lone_key``. With
    ``may_be_list``, the keys may be items of a list, with or without anything under them.
    ``rules`` is JSON Schema for what is checked later, such as the keys required.
    """

    known: Mapping[str, Form]
    description: str = ""
    others: "Form | None" = None
    name: Callable[[str], str] = str
    short: str = ""
    lone_key: str = ""
    may_be_list: bool = False
    rules: Schema = field(default_factory=dict)

    @cached_property
    def _by_canonical(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for key in self.known:
            found.setdefault(canonical(key), []).append(key)
        return found

    def spelling(self, typed: str) -> str:
        """The known key that is meant, in any case or spacing unless two differ only so."""
        if typed in self.known or (self.others and not self.known):
            return typed
        alike = self._by_canonical.get(canonical(typed), [])
        return alike[0] if len(alike) == 1 else typed if self.others or alike else canonical(typed)


class Deferred(Mapping[str, "Form"]):
    """Known keys that are listed only when first needed, since that is slow and seldom wanted."""

    def __init__(self, make: Callable[[], Mapping[str, "Form"]]) -> None:
        self._keys = cache(make)

    def __getitem__(self, key: str) -> "Form":
        return self._keys()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())


def json_schema(form: Form) -> Schema:
    """It knows only the usual spelling of each key and choice."""
    schema: Schema
    match form:
        case Value():
            schema = form.schema
        case Either():
            schema = {"anyOf": [json_schema(form.lone), json_schema(form.keys)]}
        case Items():
            item = json_schema(form.item)
            schema = {"anyOf": [{"type": "array", "items": item}, item]}
        case Keys():
            schema = {
                "type": ["object", "null"],
                "properties": {key: json_schema(each) for key, each in form.known.items()},
                "additionalProperties": json_schema(form.others) if form.others else False,
                **form.rules,
            }
            if form.short:
                schema = {"anyOf": [schema, json_schema(form.known[form.short])]}
            if form.may_be_list:
                names = {"type": ["array", "string"], "items": {"anyOf": [_TEXT, schema]}}
                schema = {"anyOf": [schema, names]}
    return {**schema, "description": form.description} if form.description else schema


def schema_document(form: Keys, title: str) -> Schema:
    """The complete JSON Schema for a file of this form."""
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, "title": title, **json_schema(form), "type": "object"}


def known_paths(form: Form) -> Iterator[KeyPath]:
    """The path of every key that a form names, down through the mappings within it."""
    for key, inner in form.known.items() if isinstance(form, Keys) else ():
        yield (key,)
        yield from ((key, *path) for path in known_paths(inner))


def unknown_key(key: str, siblings: list[str]) -> str:
    """The message for an unknown key, with the nearest known one or a list of them."""
    if guess := nearest(key, siblings):
        return f"unknown key; did you mean {guess}?"
    if not siblings:
        return "unknown key; this procedure has nothing to set here"
    shown = [each for each in siblings if not each.endswith("_kt")]
    more = ", …" if len(shown) > _MOST_KEYS_LISTED else ""
    return f"unknown key; expected one of {', '.join(shown[:_MOST_KEYS_LISTED])}{more}"


class Checked:
    """A YAML file checked against its form, with every problem found in one pass.

    ``data`` has the good values, converted. ``tree`` has all that was typed, with each key in
    its usual spelling. ``explain`` may say where an unknown key belongs.
    """

    def __init__(
        self, typed: Tree, form: Keys, explain: Callable[[KeyPath], str] = lambda path: ""
    ) -> None:
        self._typed = typed
        self._explain = explain
        self.tree = Tree(typed.file)
        self._place = cache(self.tree.place)
        self.problems: list[Problem] = []
        self.repeats: list[Problem] = list(typed.problems)
        data, self.tree.data = self._read(form, typed.data, (), ())
        self.data: Entry = data

    def _read(self, form: Form, typed: Any, was: KeyPath, path: KeyPath) -> tuple[Any, Any]:
        """The converted value, and the typed one. ``was`` is the path as it was spelt."""
        if was in self._typed.lines:
            self.tree.lines[path] = self._typed.lines[was]
        try:
            match form:
                case Value():
                    value = form.read(typed)
                    return Placed(value, self._place(path)) if form.placed else value, typed
                case Either():
                    inner = (
                        form.lone
                        if isinstance(typed, str) or (typed is None and form.blank_is_lone)
                        else form.keys
                    )
                    return self._read(inner, typed, was, path)
                case Items():
                    return self._items(form, typed, was, path), typed
                case Keys():
                    return self._keys(form, typed, was, path)
        except ValueError as error:
            self.problems.append(self.tree.problem(path, str(error)))
            return _BAD, typed

    def _items(self, form: Items, typed: Any, was: KeyPath, path: KeyPath) -> list[Any]:
        if isinstance(typed, list):
            read = [self._read(form.item, v, (*was, i), (*path, i)) for i, v in enumerate(typed)]
        else:
            read = [self._read(form.item, typed, was, path)]
        return [value for value, _ in read if value is not _BAD]

    def _keys(self, form: Keys, typed: Any, was: KeyPath, path: KeyPath) -> tuple[Entry, Any]:
        entry = Entry(self._place(path))
        if form.short and not isinstance(typed, dict):
            value, _ = self._read(form.known[form.short], typed, was, path)
            entry.update({} if value is _BAD else {form.short: value})
            return _BAD if value is _BAD else entry, typed
        respelt: dict[str, Any] = {}
        for spelt, position, under in self._pairs(form, typed, was, path):
            key = form.spelling(spelt)
            here = (*path, key)
            if key in respelt:
                twice = self._typed.place((*was, *position))._replace(key=dotted(here))
                self.repeats.append(given_twice(twice, self.tree.place(here).line))
                continue
            self.tree.lines[here] = self._typed.line((*was, *position))
            value, respelt[key] = _BAD, under
            if inner := self._form_of(form, key, here):
                value, respelt[key] = self._read(inner, under, (*was, *position), here)
            if value is not _BAD:
                entry[key], entry.places[key] = value, self._place(here)
        return entry, respelt

    def _pairs(
        self, form: Keys, typed: Any, was: KeyPath, path: KeyPath
    ) -> list[tuple[str, KeyPath, Any]]:
        """Each key, its position in the typed tree, and what is under it."""
        if form.may_be_list and isinstance(typed, list | str):
            items = typed if isinstance(typed, list) else [typed]
            if all(isinstance(each, str | dict) for each in items):
                return [pair for at, each in enumerate(items) for pair in _listed(at, each)]
        if typed is not None and not isinstance(typed, dict):
            is_lone = form.lone_key and isinstance(typed, str)
            hint = f"; put that under {form.lone_key}:" if is_lone else ""
            raise ValueError(
                f"expected 'key: value' lines indented under it, not {quoted(typed)}{hint}"
            )
        pairs: list[tuple[str, KeyPath, Any]] = []
        for key, under in (typed or {}).items():
            is_split = pairs and (*was, key) in self._typed.after_comma and not form.may_be_list
            if is_split and form.spelling(key) not in form.known:
                split = self._typed.place((*was, *pairs[-1][1]))
                self.problems.append(
                    split._replace(key=dotted((*path, form.spelling(pairs[-1][0])))).problem(
                        f"is cut short at the comma before {quoted(key)}; inside {{...}}, put "
                        "quotes around a formula or text that holds a comma"
                    )
                )
            else:
                pairs.append((key, (key,), under))
        return pairs

    def _form_of(self, form: Keys, key: str, path: KeyPath) -> "Form | None":
        if key in form.known:
            return form.known[key]
        try:
            if form.others is None:
                raise ValueError(self._explain(path) or unknown_key(key, list(form.known)))
            form.name(key)
        except ValueError as error:
            self.problems.append(self.tree.problem(path, str(error)))
            return None
        return form.others


def _listed(position: int, item: str | dict[str, Any]) -> list[tuple[str, KeyPath, Any]]:
    if isinstance(item, str):
        return [(item, (position,), None)]
    return [(key, (position, key), under) for key, under in item.items()]


def first_at_each_place(problems: list[Problem]) -> list[Problem]:
    """The problems, keeping only the first at each place.

    A value that was refused would otherwise be reported again as missing.
    """
    first: dict[tuple[str, str], Problem] = {}
    for problem in problems:
        first.setdefault((problem.file, problem.place), problem)
    return list(first.values())


def raise_any(problems: Iterable[Problem]) -> None:
    """Raise InputError if there are problems, with the first at each place, in order of line."""
    if found := first_at_each_place(list(problems)):
        raise InputError(sorted(found, key=lambda each: each.line or 0))
