"""The keys that a YAML file may have. One description gives both its checks and its JSON Schema.

Users choose many of the keys, so they cannot be the fields of a class.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeAlias

from tacbook.errors import Finding, InputError, Place, quoted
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
            items = value if isinstance(value, list) else [value]
            for item in items:
                if isinstance(item, Entry):
                    yield from item.every_place()

    def put(self, key: str, value: Any, place: Place) -> None:
        """Set a key's value, and note where it was typed."""
        self[key] = value
        self.places[key] = place

    def with_values(self, values: Mapping[str, Any]) -> "Entry":
        """A copy that has the same places, and these values instead of its own."""
        copy = Entry(self.place)
        copy.update(values)
        copy.places = dict(self.places)
        return copy

    def without(self, *keys: str) -> "Entry":
        """A copy that lacks these keys."""
        unwanted = set(keys)
        copy = Entry(self.place)
        for key, value in self.items():
            if key not in unwanted:
                copy.put(key, value, self.at(key))
        return copy

    def merged(
        self,
        newer: "Entry",
        levels: int = 1,
        superseded: "Callable[[Entry, Entry], Iterable[str]] | None" = None,
    ) -> "Entry":
        """A copy with the keys of a newer entry laid over its own, down through so many levels.

        Below those levels, a newer value replaces the older one whole. At the last of them,
        ``superseded(older, newer)`` names any older keys that are to be left out.
        """
        dropped = superseded(self, newer) if superseded and levels == 1 else ()
        whole = self.without(*dropped)
        whole.place = newer.place
        for key, value in newer.items():
            older = whole.get(key)
            if levels > 1 and isinstance(older, Entry) and isinstance(value, Entry):
                value = older.merged(value, levels - 1, superseded)
            whole.put(key, value, newer.at(key))
        return whole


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
    list_is_lone: bool = False


class Required(NamedTuple):
    """What is ``expected`` under a key that must be given, ``unless`` another key is."""

    expected: str
    unless: str = ""


@dataclass(eq=False, repr=False)
class Keys:
    """The form of a mapping. A heading with nothing under it is an empty one.

    ``others`` is the form of any key not in ``known``, which ``name`` reads. A lone value is
    that of the key ``short``, or is refused with the advice to put it under ``lone_key``. With
    ``may_be_list``, the keys may be items of a list, with or without anything under them.
    ``rules`` is JSON Schema for what is checked later.

    ``missing_keys`` looks for the ``required`` keys. It asks for none in an empty mapping that
    ``may_be_empty``, or in one that stands beside a key by which it is ``set_aside``.
    """

    known: Mapping[str, Form]
    description: str = ""
    others: "Form | None" = None
    name: Callable[[str], str] = str
    short: str = ""
    lone_key: str = ""
    may_be_list: bool = False
    rules: Schema = field(default_factory=dict)
    required: Mapping[str, Required] = field(default_factory=dict)
    may_be_empty: bool = False
    set_aside: tuple[str, ...] = ()

    @cached_property
    def _by_canonical(self) -> dict[str, list[str]]:
        spellings: dict[str, list[str]] = {}
        for key in self.known:
            spellings.setdefault(canonical(key), []).append(key)
        return spellings

    def spelling(self, typed: str) -> str:
        """The known key that is meant, in any case or spacing unless two differ only so."""
        if typed in self.known or (self.others and not self.known):
            return typed
        alike = self._by_canonical.get(canonical(typed), [])
        if len(alike) == 1:
            return alike[0]
        if self.others or alike:
            return typed
        return canonical(typed)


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
    """The JSON Schema of a form. It knows only the usual spelling of each key and choice."""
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
    if not isinstance(form, Keys):
        return
    for key, inner in form.known.items():
        yield (key,)
        for path in known_paths(inner):
            yield (key, *path)


def missing_keys(form: Form, value: Any) -> Iterator[Finding]:
    """A problem for each required key that a checked value lacks, at any depth.

    It is apart from ``Checked``, since a file may leave a key to the file that it extends.
    """
    if isinstance(form, Either):
        if isinstance(value, Entry | list):  # a lone value has no keys to lack
            yield from missing_keys(form.keys, value)
    elif isinstance(form, Items):
        for item in value:
            yield from missing_keys(form.item, item)
    elif isinstance(form, Keys) and isinstance(value, Entry):
        yield from _missing_from(form, value)


def _missing_from(form: Keys, entry: Entry) -> Iterator[Finding]:
    if form.may_be_empty and not entry:
        return
    for key, required in form.required.items():
        is_excused = required.unless in entry and entry[required.unless] != []
        if key not in entry and not is_excused:
            place = entry.place._replace(key=f"{entry.place.key}.{key}".removeprefix("."))
            yield place.problem(f"is missing; expected {required.expected}")
    for key, value in entry.items():
        inner = form.known.get(key, form.others)
        is_set_aside = isinstance(inner, Keys) and any(other in entry for other in inner.set_aside)
        if inner is not None and not is_set_aside:
            yield from missing_keys(inner, value)


def did_you_mean(guess: str | None, otherwise: str = "") -> str:
    """The ending of a message about an unknown name: a guess, or else any other advice."""
    if guess:
        return f"; did you mean {guess}?"
    return f"; {otherwise}" if otherwise else ""


def suggestion(name: str, known: Collection[str]) -> str:
    """The ending that offers the nearest known name in any letter case, or "" if none is near."""
    by_lower_case = {each.lower(): each for each in known}
    typed = name.lower()
    guess = typed if typed in by_lower_case else nearest(typed, by_lower_case)
    return did_you_mean(by_lower_case.get(guess or ""))


def unknown_key(key: str, siblings: list[str]) -> str:
    """The message for an unknown key, with the nearest known one or a list of them."""
    if not siblings:
        return "unknown key; this procedure has nothing to set here"
    shown = [each for each in siblings if not each.endswith("_kt")]
    more = ", …" if len(shown) > _MOST_KEYS_LISTED else ""
    expected = f"expected one of {', '.join(shown[:_MOST_KEYS_LISTED])}{more}"
    return "unknown key" + did_you_mean(nearest(key, siblings), expected)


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
        self.problems: list[Finding] = []
        self.repeats: list[Finding] = list(typed.problems)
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
                    is_lone = isinstance(typed, str) or (typed is None and form.blank_is_lone)
                    is_lone = is_lone or (isinstance(typed, list) and form.list_is_lone)
                    return self._read(form.lone if is_lone else form.keys, typed, was, path)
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

    def _keys(self, form: Keys, typed: Any, was: KeyPath, path: KeyPath) -> tuple[Any, Any]:
        entry = Entry(self._place(path))
        if form.short and not isinstance(typed, dict):
            value, _ = self._read(form.known[form.short], typed, was, path)
            if value is _BAD:
                return _BAD, typed
            entry[form.short] = value
            return entry, typed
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
                entry.put(key, value, self._place(here))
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
        """The form of what is under a key. A key that has none is noted as a problem."""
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
    """The keys in one item of a list, as ``Checked._pairs`` gives them."""
    if isinstance(item, str):
        return [(item, (position,), None)]
    return [(key, (position, key), under) for key, under in item.items()]


def first_at_each_place(problems: list[Finding]) -> list[Finding]:
    """The problems, keeping only the first at each place.

    A value that was refused would otherwise be reported again as missing.
    """
    first: dict[tuple[str, str], Finding] = {}
    for problem in problems:
        first.setdefault((problem.file, problem.place), problem)
    return list(first.values())


def raise_any(problems: Iterable[Finding]) -> None:
    """Raise InputError if there are problems, with the first at each place, in order of line."""
    distinct = first_at_each_place(list(problems))
    if distinct:
        raise InputError(sorted(distinct, key=lambda problem: problem.line or 0))
