"""Areas, species and fleets: from an entry that is stated once to a plain one for each member.

A dimension is a list of members, such as area: [north, south]. An entry that is ``by: area`` is a
family. As R's expand.grid would, this turns the family catch into catch_north and catch_south.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product, takewhile
from math import prod
from typing import Any

from tacbook.base.words import listed
from tacbook.equations import symbols
from tacbook.errors import Finding, InputError, Place, quoted
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.definition.file_form import checked_name
from tacbook.rules.definition.procedure import FamilyMember
from tacbook.rules.formulas.members import PLACEHOLDER, Members, Renamer, plain_name

MOST_DIMENSIONS, MOST_MEMBERS, MOST_IN_ALL = 10, 500, 10_000
_NAMED = ("inputs", "parameters", "shapes", "equations")
_LABELLED = ("requirements", "notes", "comments", "thresholds", "figures")
# Their keys name other entries, so they have a member for each of those.
_REFERRING = ("limits", "evidence", "projections")
DIMENSIONED = (*_NAMED, "tables", *_LABELLED, *_REFERRING, "readings", "provisos", "only")
_SENTENCES = ("otherwise", "note", "warning", "advice", "says", "reason", "named")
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
    """Writes out each family of entries as a plain entry for each member.

    ``files`` has what each file states, from the first that is extended. ``members`` has each
    plain entry that comes of a family, by its group and name. Raises InputError.
    """

    def __init__(
        self, files: Sequence[Entry], former: Mapping[tuple[str, str], FamilyMember]
    ) -> None:
        """``former`` has the members of the procedures that are extended."""
        self._former = former
        self._problems: list[Finding] = []
        self._is_last = True  # whether the file in hand is the last, and not one that it extends
        # The TeX of each member, by dimension.
        self._labels: dict[str, dict[str, str]] = {}
        # The dimensions that each entry had in its own file, by the identity of the entry.
        self._by_when_stated: dict[int, tuple[str, ...]] = {}
        # The rest are by the group and name of an entry.
        self._by: dict[tuple[str, str], tuple[str, ...]] = {}
        self._have_symbols: set[tuple[str, str]] = set()
        self._words: dict[tuple[str, str], frozenset[str]] = {}
        self._arguments: dict[tuple[str, str], frozenset[str]] = {}
        self.members: dict[tuple[str, str], FamilyMember] = {}

        for file in files:
            for name, entry in file.get("dimensions", {}).items():
                self._labels[name] = self._members_of(entry)
        if len(self._labels) > MOST_DIMENSIONS:
            raise files[-1].at("dimensions").refused(f"are past the limit of {MOST_DIMENSIONS}")
        self.are_changed_by_last = "dimensions" in files[-1]
        families = self._find_families(files)
        self._raise()
        for key, place in families.items():
            self._add_members(key, place)
        own_functions = {name for _, name in self._arguments}
        own_functions |= {name for file in files for name in file.get("shapes", ())}
        self._renamer = Renamer(self._labels, self._stems(), has_total="total" not in own_functions)

    def _find_families(self, files: Sequence[Entry]) -> dict[tuple[str, str], Place]:
        """Note what each entry declares, and give the place of each one that has dimensions."""
        families = {}
        for file in files:
            for group, name, entry in _entries(file):
                key = group, name
                if "symbol" in entry:
                    self._have_symbols.add(key)
                if "of" in entry:
                    self._arguments[key] = frozenset(entry["of"])
                if words := entry.get("for_each"):  # which a revision of the entry inherits
                    sets = words if isinstance(words, list) else [words]
                    self._words[key] = frozenset(word for each in sets for word in each)
                if "by" in entry or ("{" in name and group not in _LABELLED):
                    self._declare(group, name, entry)
                    families[key] = entry.place
                    if file is files[-1]:
                        self.are_changed_by_last = True
                self._by_when_stated[id(entry)] = self._by.get(key, ())
        return families

    def _stems(self) -> dict[str, tuple[str, ...]]:
        """The dimensions of each family that formulas know by one name, with no {...} in it."""
        stems = {}
        for (group, name), by in self._by.items():
            if group in _LABELLED or "{" in name:
                continue
            stems[name] = by
            if group.startswith("tables."):
                stems[f"{group.removeprefix('tables.')}.{name}"] = by
        return stems

    def _raise(self) -> None:
        if self._problems:
            problems = dict.fromkeys(self._problems)
            raise InputError(sorted(problems, key=lambda each: (each.file, each.line or 0)))

    def _members_of(self, entry: Entry) -> dict[str, str]:
        """The members of one dimension, each with its TeX."""
        if not 1 <= len(entry) <= MOST_MEMBERS:
            message = f"has {len(entry)} members; expected from 1 to the limit of {MOST_MEMBERS}"
            raise entry.place.refused(message)
        if len({name.lower() for name in entry}) < len(entry):
            raise entry.place.refused("has two members that differ only in their capitals")
        return {name: tex or symbols.as_text(_in_words(name)) for name, tex in entry.items()}

    def _declare(self, group: str, name: str, entry: Entry) -> None:
        """Note a family's dimensions: those under by, and those placed in its name."""
        if "by" not in entry and (group, name) in self._by:
            return
        by = [dimension.text for dimension in entry.get("by", ())]
        placed = PLACEHOLDER.findall(name) if group not in _LABELLED else []
        for dimension in dict.fromkeys([*by, *placed]):
            if dimension not in self._labels:
                known = f"expected {listed(list(self._labels), 'or')}"
                hint = known if self._labels else "declare it under dimensions:"
                message = f"{quoted(dimension)} is not a dimension; {hint}"
                self._problems.append(entry.at("by").problem(message))
        if len(set(by)) < len(by) or not (by or placed):
            self._problems.append(entry.at("by").problem("expected each of its dimensions once"))
        self._by[group, name] = tuple(dict.fromkeys([*by, *placed]))

    def _add_members(self, key: tuple[str, str], place: Place) -> None:
        """Give each member of a family its plain name."""
        (group, family), by = key, self._by[key]
        count = prod(len(self._labels[each]) for each in by)
        if count > MOST_MEMBERS:
            raise place.refused(f"has {count} members, past the limit of {MOST_MEMBERS}")
        if len(self.members) + count > MOST_IN_ALL:
            raise place.refused(f"takes the members past the limit of {MOST_IN_ALL} in all")
        for chosen in self._combinations(by):
            name = _name_in(group, family, chosen)
            try:
                if group not in _LABELLED:
                    checked_name(name)
            except ValueError as error:
                raise place.refused(f"has the member {name}, which {error}") from error
            first = self.members.get((group, name))
            if first is not None:
                raise place.refused(f"has the member {name}, as {first.family} does; rename one")
            labels = {each: self._labels[each][member] for each, member in chosen.items()}
            self.members[group, name] = FamilyMember(family, chosen, labels)

    def _combinations(self, by: Sequence[str]) -> Iterator[dict[str, str]]:
        every = product(*(self._labels[each] for each in by))
        return (dict(zip(by, chosen, strict=True)) for chosen in every)

    def expanded(self, file: Entry, is_last: bool = True) -> Entry:
        """What a file states, with a plain entry for each member of each family.

        A file that is extended may speak of members that the last one has dropped.
        """
        self._is_last = is_last
        if not self._labels:
            for entry in file.get("parameters", {}).values():
                self._value(entry, {})  # which reports any values that are given by member
            self._raise()
            return file
        whole = file.with_values(file)
        for group in DIMENSIONED:
            if group not in file:
                continue
            if group == "tables":
                tables = {
                    name: self._group(f"tables.{name}", table)
                    for name, table in file[group].items()
                }
                whole[group] = file[group].with_values(tables)
            elif group == "only":
                whole[group] = self._changed(group, file[group], Members({}))
            else:
                whole[group] = self._group(group, file[group])
        self._raise()
        return whole

    def _group(self, group: str, entries: Entry) -> Entry:
        """One group of entries, such as the inputs, with its families written out."""
        plain = Entry(entries.place)
        stated_apart = []
        for typed, entry in entries.items():
            for position, (name, chosen, is_family) in enumerate(self._names(group, typed)):
                member = entry
                if isinstance(entry, Entry):
                    member = self._member(group, typed, entry, chosen, is_family)
                    if position > 0:  # these open the family, so only its first member has them
                        member.pop("heading", None)
                        member.pop("prose", None)
                if not is_family and (group, name) in self.members:
                    stated_apart.append((name, member, entries.at(typed)))
                else:
                    plain.put(name, member, entries.at(typed))
        for name, member, place in stated_apart:  # which have the last word
            family = self.members[group, name].family
            if "by" in (entries.get(family) or ()):
                message = f"is already a member of {family}; only a file that extends this one may "
                self._problems.append(place.problem(f"{message}state it apart"))
            if isinstance(member, Entry) and isinstance(plain.get(name), Entry):
                member = plain[name].merged(member, superseded=_rival_keys)
            plain.put(name, member, place)
        return plain

    def _names(self, group: str, typed: str) -> Iterator[tuple[str, dict[str, str], bool]]:
        """Each plain name, its members, and whether it is one of a family that is stated here."""
        if group in _REFERRING:
            for name in self._now_called("equations", typed):
                for plain, chosen in self._renamer.every(name, {}):
                    yield plain, chosen, True
        elif (group, typed) in self._by:
            for chosen in self._combinations(self._by[group, typed]):
                yield _name_in(group, typed, chosen), chosen, True
        else:
            for name in self._now_called(group, typed):
                member = self.members.get((group, name))
                yield name, dict(member.names) if member else {}, False

    def _now_called(self, group: str, name: str) -> list[str]:
        """The plain names that a name stands for under the last file's dimensions.

        A member that an extended file names may since have been dropped, or split up.
        """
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
        """An entry as it is for the chosen members, with their formulas, words and symbol."""
        arguments = self._arguments.get((group, typed), frozenset())
        words = self._words.get((group, typed), frozenset())
        members = Members(chosen, arguments, words, is_single=not is_family)
        is_parameter = group == "parameters"
        dropped = ("by", "value") if is_parameter else ("by",)
        kept = {key: value for key, value in entry.items() if key not in dropped}
        made: Entry = self._changed("", entry.with_values(kept), members)
        if is_parameter:
            value_and_place = self._value(entry, chosen if is_family else {})
            if value_and_place:
                made.put("value", *value_and_place)
        if not is_family or group in _REFERRING:
            return made
        for key in entry.keys() & {"means", "stock"}:
            made[key] += _unplaced_in_brackets(entry[key], chosen)
        is_described = group not in _LABELLED and group != "shapes"
        if "symbol" in entry or (is_described and (group, typed) not in self._have_symbols):
            stem = PLACEHOLDER.sub("", typed).strip("_") or "x"
            stated = entry.get("symbol") or symbols.default_symbol(re.sub("_+", "_", stem))
            made["symbol"] = self._symbol(stated, chosen)
        return made

    def _symbol(self, tex: str, chosen: Mapping[str, str]) -> str:
        """A family's symbol for one member. A label with no place in it becomes a superscript.

        For the north, C_{area} gives C_{{north}}, and C gives C^{north}.
        """
        unplaced = []
        for dimension, member in chosen.items():
            label = f"{{{self._labels[dimension][member]}}}"
            try:
                mark = symbols.checked_symbol(f"{{{dimension}}}")
            except ValueError:
                mark = "\0"  # its name is not TeX, so take a mark that no symbol has
            if mark not in tex:
                unplaced.append(label)
            # In braces of its own, so that every member's label can be told from the rest.
            tex = tex.replace(mark, f"{{{label}}}")
        if not unplaced:
            return tex
        if "^" in symbols.outer_level(tex):  # TeX refuses a second superscript
            tex = f"{{{tex}}}"
        return f"{tex}^{{{','.join(unplaced)}}}"

    def _value(self, entry: Entry, chosen: Mapping[str, str]) -> tuple[float, Place] | None:
        """A parameter's value for one member, and its place. One number serves all under it."""
        value, place = entry.get("value"), entry.at("value")
        levels = self._by_when_stated.get(id(entry), ()) if chosen else ()
        for dimension in takewhile(chosen.__contains__, levels):
            member = chosen[dimension]
            if isinstance(value, Entry):
                if self._is_last:
                    self._report_strangers(value, dimension)
                if member not in value and "by" in entry and self._is_last:
                    self._problems.append(place.problem(f"has no value for {member}"))
                place, value = value.at(member), value.get(member)
        if isinstance(value, Entry):
            message = "expected a number here; values by member need by: and their dimensions"
            if self._is_last:  # otherwise the revision has to give the value afresh
                self._problems.append(place.problem(message))
            return None
        return None if value is None else (value, place)

    def _report_strangers(self, values: Entry, dimension: str) -> None:
        """Report each value that is given for something that is no member of the dimension."""
        for name in values:
            if name not in self._labels[dimension]:
                known = listed(list(self._labels[dimension])[:12], "or")
                message = f"{quoted(name)} is not a member of {dimension}; expected {known}"
                self._problems.append(values.at(name).problem(message))

    def _changed(self, key: str, value: Any, members: Members) -> Any:
        """Whatever stands under a key, rewritten for these members."""
        if isinstance(value, Placed):
            return self._changed_text(key, value, members)
        if isinstance(value, Entry):
            inside = {}
            for inner_key, inner in value.items():
                if key in _BY_LABEL:
                    inside[members.in_words(inner_key)] = self._changed("", inner, members)
                else:
                    inside[inner_key] = self._changed(inner_key, inner, members)
            return value.with_values(inside)
        if isinstance(value, list) and key in _LISTS_OF_NAMES:
            names = []
            for typed in value:
                for name in self._now_called("equations", typed.text):
                    for plain, _ in self._renamer.every(name, members.chosen, members.shadowed):
                        names.append(typed._replace(text=plain))
            return names
        if isinstance(value, list | tuple) and key != "of":
            return type(value)(self._changed(key, item, members) for item in value)
        if isinstance(value, str) and key != "symbol":
            return members.in_words(value)
        return value

    def _changed_text(self, key: str, typed: Placed, members: Members) -> Placed:
        """A formula, a sentence or a topic, rewritten for these members."""
        try:
            if key == "topic":
                text = members.in_words(typed.text)
            elif key in _SENTENCES:
                text = self._renamer.sentence(typed.text, members)
            else:
                text = self._renamer.formula(typed.text, members)
        except ValueError as error:
            if not self._is_last:  # the revision may yet replace it
                return _Unfit(str(error), typed.place)
            self._problems.append(typed.place.problem(str(error)))
            return typed
        return typed._replace(text=text)


def refuse_unfit_formulas(whole: Entry, own: Entry) -> None:
    """Refuse any formula that a revision inherits, and that its dimensions make unclear."""
    cause = f"; that follows from the dimensions in {own.place.file}, so restate it there"
    problems = {each.place: each.place.problem(each.text + cause) for each in _unfit_in(whole)}
    if problems:
        raise InputError(list(problems.values()))


def _unfit_in(value: Any) -> Iterator[_Unfit]:
    if isinstance(value, _Unfit):
        yield value
    elif isinstance(value, Entry):
        yield from _unfit_in(list(value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from _unfit_in(item)


def _rival_keys(family: Entry, member: Entry) -> list[str]:
    """The keys of a family that are put aside by those of a member that is stated apart."""
    return [key for key in family if _RIVALS.get(key) in member]


def _in_words(member: str) -> str:
    return member.replace("_", " ")


def _unplaced_in_brackets(text: str, chosen: Mapping[str, str]) -> str:
    """An ending such as " (north)", for the members that have no {...} in the text."""
    unplaced = [
        _in_words(member) for dimension, member in chosen.items() if f"{{{dimension}}}" not in text
    ]
    return f" ({', '.join(unplaced)})" if unplaced else ""


def _name_in(group: str, family: str, chosen: Mapping[str, str]) -> str:
    """A member's name: one for formulas or, in a group of labelled entries, one in words."""
    if group not in _LABELLED:
        return plain_name(family, chosen)
    return Members(chosen).in_words(family) + _unplaced_in_brackets(family, chosen)


def _entries(file: Entry) -> Iterator[tuple[str, str, Entry]]:
    """Each entry of a file that could be a family, after its group and its name."""
    groups = {group: file.get(group, {}) for group in (*_NAMED, *_LABELLED)}
    groups |= {f"tables.{name}": table for name, table in file.get("tables", {}).items()}
    for group, entries in groups.items():
        for name, entry in entries.items():
            if isinstance(entry, Entry):
                yield group, name, entry
