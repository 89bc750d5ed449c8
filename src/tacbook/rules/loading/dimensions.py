"""Areas, species and fleets: from an entry that is stated once to a plain one for each member."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product, takewhile
from math import prod
from typing import Any

from tacbook.base.words import listed
from tacbook.equations import symbols
from tacbook.errors import InputError, Place, Problem, quoted
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.definition.file_form import checked_name
from tacbook.rules.definition.procedure import Member
from tacbook.rules.formulas.members import PLACEHOLDER, Members, Renamer, plain_name

MOST_DIMENSIONS, MOST_MEMBERS, MOST_IN_ALL = 10, 500, 10_000
_NAMED = ("inputs", "parameters", "shapes", "equations")
_LABELLED = ("requirements", "notes", "comments", "thresholds", "figures")
# Their keys name other entries, so they have a member for each of those.
_REFERRING = ("limits", "evidence", "projections")
DIMENSIONED = (*_NAMED, "tables", *_LABELLED, *_REFERRING, "readings", "provisos", "only")
_SENTENCES = ("otherwise", "note", "warning", "says", "reason", "named")
_LISTS_OF_NAMES = ("equations", "limits", "only")
_BY_LABEL = ("at_least", "at_most", "draw", "marks", "of", "replaced")
# An entry has one or the other, so a member's own puts aside its family's.
_RIVALS = {
    "formula": "cases",
    "cases": "formula",
    "note": "warning",
    "warning": "note",
    "value": "open",
}


class _Unfit(Placed):
    """A formula of an extended file that does not suit the new dimensions. Its text says why."""


class Dimensions:
    """``files`` has what each file states, from the first that is extended. Raises InputError.

    ``members`` has each plain entry that comes of a family, by its group and name.
    """

    def __init__(self, files: Sequence[Entry], former: Mapping[tuple[str, str], Member]) -> None:
        """``former`` has the members of the procedures that are extended."""
        self._former = former
        self._by_when_stated: dict[int, tuple[str, ...]] = {}
        self._problems: list[Problem] = []
        self._labels: dict[str, dict[str, str]] = {}
        self._by: dict[tuple[str, str], tuple[str, ...]] = {}
        self._have_symbols: set[tuple[str, str]] = set()
        self._words: dict[tuple[str, str], frozenset[str]] = {}
        self._arguments: dict[tuple[str, str], frozenset[str]] = {}
        self._is_last = True
        self.members: dict[tuple[str, str], Member] = {}
        for file in files:
            for name, entry in file.get("dimensions", {}).items():
                self._labels[name] = self._members_of(entry)
        self.are_changed_by_last = "dimensions" in files[-1]
        if len(self._labels) > MOST_DIMENSIONS:
            raise files[-1].at("dimensions").refused(f"are past the limit of {MOST_DIMENSIONS}")
        places = {}
        for file in files:
            for group, name, entry in _entries(file):
                self._have_symbols |= {(group, name)} if "symbol" in entry else set()
                if "of" in entry:
                    self._arguments[group, name] = frozenset(entry["of"])
                if words := entry.get("for_each"):  # which a revision of the entry inherits
                    sets = words if isinstance(words, list) else [words]
                    self._words[group, name] = frozenset(word for each in sets for word in each)
                if "by" in entry or ("{" in name and group not in _LABELLED):
                    self._declare(group, name, entry)
                    self.are_changed_by_last |= file is files[-1]
                    places[group, name] = entry.place
                self._by_when_stated[id(entry)] = self._by.get((group, name), ())
        self._raise()
        for key, place in places.items():
            self._add_members(key, place)
        stems: dict[str, tuple[str, ...]] = {}
        for (group, name), by in self._by.items():
            if group not in _LABELLED and "{" not in name:
                table = group.removeprefix("tables.")
                stems |= {name: by} | ({f"{table}.{name}": by} if table != group else {})
        own = {name for _, name in self._arguments}
        own |= {name for file in files for name in file.get("shapes", ())}
        self._renamer = Renamer(self._labels, stems, has_total="total" not in own)
        self._raise()

    def _raise(self) -> None:
        if self._problems:
            problems = dict.fromkeys(self._problems)
            raise InputError(sorted(problems, key=lambda each: (each.file, each.line or 0)))

    def _members_of(self, entry: Entry) -> dict[str, str]:
        """Each with its TeX."""
        if not 1 <= len(entry) <= MOST_MEMBERS:
            message = f"has {len(entry)} members; expected from 1 to the limit of {MOST_MEMBERS}"
            raise entry.place.refused(message)
        if len({name.lower() for name in entry}) < len(entry):
            raise entry.place.refused("has two members that differ only in their capitals")
        return {name: tex or symbols.as_text(_in_words(name)) for name, tex in entry.items()}

    def _declare(self, group: str, name: str, entry: Entry) -> None:
        if "by" not in entry and (group, name) in self._by:
            return
        by = [each.text for each in entry.get("by", ())]
        placed = PLACEHOLDER.findall(name) if group not in _LABELLED else []
        for each in dict.fromkeys([*by, *placed]):
            if each not in self._labels:
                known = f"expected {listed(list(self._labels), 'or')}"
                hint = known if self._labels else "declare it under dimensions:"
                message = f"{quoted(each)} is not a dimension; {hint}"
                self._problems.append(entry.at("by").problem(message))
        if len(set(by)) < len(by) or not (by or placed):
            self._problems.append(entry.at("by").problem("expected each of its dimensions once"))
        self._by[group, name] = tuple(dict.fromkeys([*by, *placed]))

    def _add_members(self, key: tuple[str, str], place: Place) -> None:
        (group, family), by = key, self._by[key]
        count = prod(len(self._labels[each]) for each in by)
        if count > MOST_MEMBERS:
            raise place.refused(f"has {count} members, past the limit of {MOST_MEMBERS}")
        if len(self.members) + count > MOST_IN_ALL:
            raise place.refused(f"takes the members past the limit of {MOST_IN_ALL} in all")
        for chosen in self._combinations(by):
            name = _name_in(group, family, chosen)
            try:
                name = name if group in _LABELLED else checked_name(name)
            except ValueError as error:
                raise place.refused(f"has the member {name}, which {error}") from error
            if (first := self.members.get((group, name))) is not None:
                raise place.refused(f"has the member {name}, as {first.family} does; rename one")
            labels = {each: self._labels[each][member] for each, member in chosen.items()}
            self.members[group, name] = Member(family, chosen, labels)

    def _combinations(self, by: Sequence[str]) -> Iterator[dict[str, str]]:
        every = product(*(self._labels[each] for each in by))
        return (dict(zip(by, chosen, strict=True)) for chosen in every)

    def expanded(self, file: Entry, is_last: bool = True) -> Entry:
        """A file that is extended may speak of members that the last one has dropped."""
        self._is_last = is_last
        if not self._labels:
            for entry in file.get("parameters", {}).values():
                self._value(entry, {})
            self._raise()
            return file
        whole = _like(file, file)
        for group in (each for each in DIMENSIONED if each in file):
            if group == "tables":
                tables = {n: self._group(f"tables.{n}", e) for n, e in file[group].items()}
                whole[group] = _like(file[group], tables)
            elif group == "only":
                whole[group] = self._changed(group, file[group], Members({}))
            else:
                whole[group] = self._group(group, file[group])
        self._raise()
        return whole

    def _group(self, group: str, entries: Entry) -> Entry:
        made, single = Entry(entries.place), []
        for typed, entry in entries.items():
            for position, (name, chosen, is_family) in enumerate(self._names(group, typed)):
                if isinstance(entry, Entry):
                    member = self._member(group, typed, entry, chosen, is_family)
                    for key in ("heading", "prose") if position else ():  # they open the family
                        member.pop(key, None)
                else:
                    member = entry
                if not is_family and (group, name) in self.members:
                    single.append((name, member, entries.at(typed)))
                else:
                    made[name], made.places[name] = member, entries.at(typed)
        for name, member, place in single:  # which have the last word
            family = self.members[group, name].family
            if "by" in (entries.get(family) or ()):
                message = f"is already a member of {family}; only a file that extends this one may "
                self._problems.append(place.problem(f"{message}state it apart"))
            if isinstance(member, Entry) and isinstance(made.get(name), Entry):
                kept = {k: v for k, v in made[name].items() if _RIVALS.get(k) not in member}
                member = _like(member, {**kept, **member}, made[name])
            made[name], made.places[name] = member, place
        return made

    def _names(self, group: str, typed: str) -> Iterator[tuple[str, dict[str, str], bool]]:
        """Each plain name, its members, and whether it is one of a family that is stated here."""
        if group in _REFERRING:
            for name in self._now_called("equations", typed):
                yield from ((*each, True) for each in self._renamer.every(name, {}))
        elif (group, typed) in self._by:
            for chosen in self._combinations(self._by[group, typed]):
                yield _name_in(group, typed, chosen), chosen, True
        else:
            for name in self._now_called(group, typed):
                member = self.members.get((group, name))
                yield name, dict(member.names) if member else {}, False

    def _now_called(self, group: str, name: str) -> list[str]:
        """A member that an extended file names may since have been dropped, or split up."""
        former = self._former.get((group, name))
        if self._is_last or former is None or (group, name) in self.members:
            return [name]
        return [
            plain
            for (where, plain), member in self.members.items()
            if (where, member.family) == (group, former.family)
            and former.names.items() <= member.names.items()
        ]

    def _member(
        self, group: str, typed: str, entry: Entry, chosen: dict[str, str], is_family: bool
    ) -> Entry:
        arguments = self._arguments.get((group, typed), frozenset())
        words = self._words.get((group, typed), frozenset())
        members = Members(chosen, arguments, words, is_single=not is_family)
        is_parameter = group == "parameters"
        dropped = ("by", "value") if is_parameter else ("by",)
        kept = {key: value for key, value in entry.items() if key not in dropped}
        made: Entry = self._changed("", _like(entry, kept), members)
        if is_parameter and (value := self._value(entry, chosen if is_family else {})):
            made["value"], made.places["value"] = value
        if not is_family or group in _REFERRING:
            return made
        for key in entry.keys() & {"means", "stock"}:
            unplaced = [_in_words(m) for d, m in chosen.items() if f"{{{d}}}" not in entry[key]]
            made[key] += f" ({', '.join(unplaced)})" if unplaced else ""
        is_described = group not in _LABELLED and group != "shapes"
        if "symbol" in entry or (is_described and (group, typed) not in self._have_symbols):
            stem = PLACEHOLDER.sub("", typed).strip("_") or "x"
            stated = entry.get("symbol") or symbols.default_symbol(re.sub("_+", "_", stem))
            made["symbol"] = self._symbol(stated, chosen)
        return made

    def _symbol(self, tex: str, chosen: Mapping[str, str]) -> str:
        """A member that has no place of its own in it becomes a superscript."""
        unplaced = []
        for dimension, member in chosen.items():
            label = f"{{{self._labels[dimension][member]}}}"
            try:
                mark = symbols.checked_symbol(f"{{{dimension}}}")
            except ValueError:
                mark = "\0"
            unplaced += [] if mark in tex else [label]
            # In braces of its own, so that every member's label can be told from the rest.
            tex = tex.replace(mark, f"{{{label}}}")
        if not unplaced:
            return tex
        has_one = "^" in symbols.outer_level(tex)
        return (f"{{{tex}}}" if has_one else tex) + f"^{{{','.join(unplaced)}}}"

    def _value(self, entry: Entry, chosen: Mapping[str, str]) -> tuple[float, Place] | None:
        """A parameter's, for one member. One number serves all that are under it."""
        value, place = entry.get("value"), entry.at("value")
        levels = self._by_when_stated.get(id(entry), ()) if chosen else ()
        for dimension in takewhile(chosen.__contains__, levels):
            member = chosen[dimension]
            if isinstance(value, Entry):
                for each in (
                    n for n in value if n not in self._labels[dimension] and self._is_last
                ):
                    known = listed(list(self._labels[dimension])[:12], "or")
                    message = f"{quoted(each)} is not a member of {dimension}; expected {known}"
                    self._problems.append(value.at(each).problem(message))
                if member not in value and "by" in entry and self._is_last:
                    self._problems.append(place.problem(f"has no value for {member}"))
                place, value = value.at(member), value.get(member)
        if isinstance(value, Entry):
            message = "expected a number here; values by member need by: and their dimensions"
            if self._is_last:  # otherwise the revision has to give the value afresh
                self._problems.append(place.problem(message))
            return None
        return None if value is None else (value, place)

    def _changed(self, key: str, value: Any, members: Members) -> Any:
        try:
            if isinstance(value, Placed):
                rename = self._renamer.sentence if key in _SENTENCES else self._renamer.formula
                text = (
                    members.in_words(value.text) if key == "topic" else rename(value.text, members)
                )
                return value._replace(text=text)
        except ValueError as error:
            if not self._is_last:  # the revision may yet replace it
                return _Unfit(str(error), value.place)
            self._problems.append(value.place.problem(str(error)))
            return value
        if isinstance(value, Entry):
            if key in _BY_LABEL:
                inside = {
                    members.in_words(k): self._changed("", v, members) for k, v in value.items()
                }
            else:
                inside = {k: self._changed(k, v, members) for k, v in value.items()}
            return _like(value, inside)
        if isinstance(value, list) and key in _LISTS_OF_NAMES:
            return [
                each._replace(text=plain)
                for each in value
                for name in self._now_called("equations", each.text)
                for plain, _ in self._renamer.every(name, members.chosen, members.shadowed)
            ]
        if isinstance(value, list | tuple) and key != "of":
            return type(value)(self._changed(key, each, members) for each in value)
        return members.in_words(value) if isinstance(value, str) and key != "symbol" else value


def refuse_unfit_formulas(whole: Entry, own: Entry) -> None:
    """For those that a revision inherits, though its own dimensions have made them unclear."""
    cause = f"; that follows from the dimensions in {own.place.file}, so restate it there"
    problems = {each.place: each.place.problem(each.text + cause) for each in _unfit_in(whole)}
    if problems:
        raise InputError(list(problems.values()))


def _unfit_in(value: Any) -> Iterator[_Unfit]:
    if isinstance(value, _Unfit):
        yield value
    elif isinstance(value, Entry | list):
        for each in value.values() if isinstance(value, Entry) else value:
            yield from _unfit_in(each)


def _in_words(member: str) -> str:
    return member.replace("_", " ")


def _name_in(group: str, family: str, chosen: Mapping[str, str]) -> str:
    if group not in _LABELLED:
        return plain_name(family, chosen)
    unplaced = [_in_words(m) for each, m in chosen.items() if f"{{{each}}}" not in family]
    return Members(chosen).in_words(family) + (f" ({', '.join(unplaced)})" if unplaced else "")


def _entries(file: Entry) -> Iterator[tuple[str, str, Entry]]:
    groups = {group: file.get(group, {}) for group in (*_NAMED, *_LABELLED)}
    groups |= {f"tables.{name}": table for name, table in file.get("tables", {}).items()}
    for group, entries in groups.items():
        yield from ((group, n, each) for n, each in entries.items() if isinstance(each, Entry))


def _like(entry: Entry, values: Mapping[str, Any], *others: Entry) -> Entry:
    """These values, in the places of the entry's own or else of the others'."""
    made = Entry(entry.place)
    made.update(values)
    made.places = {key: place for each in (*others, entry) for key, place in each.places.items()}
    return made
