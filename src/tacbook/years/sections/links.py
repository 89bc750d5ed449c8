"""Adding to a section the inputs that name a cell of a table, in place of a number."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tacbook.equations import Input, Quantity
from tacbook.errors import Finding, FindingKind, InputError, Place
from tacbook.inputs.checks import as_key
from tacbook.inputs.yaml_tree import KeyPath, dotted
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.links import LINKS, Link, LinkedCell
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.year_data import Section
from tacbook.years.file_form import group_of
from tacbook.years.link_form import LINKED, REQUIRED
from tacbook.years.linked_columns import WantedColumn, own_header, read_column, unit_fault
from tacbook.years.sections.typed import TypedSection
from tacbook.years.table_files import TableFiles, TableKeys, typed_name


class SectionLinks:
    """Reads the linked inputs of one section."""

    def __init__(self, typed: TypedSection, tables: TableFiles) -> None:
        self._typed = typed
        self._tables = tables
        self._cells: dict[str, LinkedCell] = {}
        self._doubts: dict[str, Finding] = {}
        self._linked_ids: set[str] = set()

    def with_values(self, section: Section) -> Section:
        """The section with the value of each linked cell that has one among its inputs."""
        for path, quantities in self._links():
            self._linked_ids.update(quantity.id for quantity in quantities)
            if not self._is_whole(path, len(quantities)):
                continue
            try:
                self._read(path, quantities, section.year)
            except InputError as error:
                self._typed.problems += error.problems
        values = {id: cell.value for id, cell in self._cells.items() if cell.value is not None}
        return replace(section, inputs={**section.inputs, **values}).with_origin(
            cells=self._cells,
            linked_tables=self._linked_tables(),
            doubts=(*section.origin.doubts, *self._doubts.values()),
        )

    def has(self, quantity: Quantity) -> bool:
        """Whether an input is typed as a link, even as one that could not be read."""
        return quantity.id in self._linked_ids

    def problems(self, quantity: Quantity, message: str, kind: FindingKind) -> list[Finding]:
        """A problem at an input's cell. There is none if its link's own has been reported."""
        cell = self._cells.get(quantity.id)
        if cell is None:
            return []
        if cell.value is None:
            absence = "The cell is blank" if cell.line else "The table has no row for that year"
            message = f"{message}. {absence}"
        place = self._typed.places[quantity.id]._replace(file=cell.link.path)
        return [replace(place.problem(message), kind=kind)]

    def _links(self) -> Iterator[tuple[KeyPath, Sequence[Input]]]:
        """Each key that has a link under it, with the inputs that it gives."""
        typed = self._typed
        for quantity in typed.procedure.inputs:
            parent = group_of(quantity)
            for key in typed.keys_for(quantity, parent)[:1]:
                if isinstance(typed.keys_under(parent)[key], dict):
                    yield (*parent, key), [quantity]
        for key, items in typed.procedure.lists.items():
            if isinstance(typed.keys_under(()).get(key), dict):
                yield (key,), items

    def _is_whole(self, path: KeyPath, size: int) -> bool:
        """Whether a link has all its keys, and no bad one. It reports what the form cannot."""
        typed = self._typed
        given, accepted = typed.keys_under(path), typed.accepted_under(path)
        missing = [key for key in REQUIRED if key not in given]
        for key in missing:
            typed.report((*path, key), f"is missing; expected {REQUIRED[key]}")
        if missing or given.keys() != accepted.keys():
            return False
        years = len(given["year"]) if isinstance(given["year"], list) else 1
        if years != size:
            examples = ", ".join(f"Y-{back}" for back in range(1, size + 1))
            expected = f"a list of {size}, the latest first, such as [{examples}]"
            count = "1 year" if years == 1 else f"{years} years"
            typed.report(
                (*path, "year"), f"has {count}; expected {expected if size > 1 else 'one'}"
            )
            return False
        return len(accepted["year"]) == size

    def _read(self, path: KeyPath, quantities: Sequence[Input], year: int) -> None:
        """Find the cells of one link. Raises InputError for a fault in its table."""
        typed = self._typed
        keys = typed.accepted_under(path)
        years = [row_year.for_limits_of(year) for row_year in keys["year"]]
        if years != sorted(set(years), reverse=True):
            typed.report((*path, "year"), "is out of order; expected each year once, latest first")
            return
        source = self._tables.open((typed.name, *path), {**keys, LINKED: True})
        wanted = WantedColumn(keys["column"], years, quantities[0], str(path[-1]))
        if fault := unit_fault(source, wanted):
            typed.report((*path, "column"), fault)
            return
        column = read_column(source, wanted)

        link = Link(dotted((typed.name, *path)), keys, source.name)
        file, header = typed_name(keys), own_header(source, keys["column"])
        for quantity, row_year in zip(quantities, years, strict=True):
            name, line = YearName(row_year, column.has_seasons), column.lines.get(row_year)
            self._cells[quantity.id] = LinkedCell(link, file, header, name, line, column.values)
            # It ends in the key, from which the checks for slips learn the unit that was meant.
            typed.places[quantity.id] = Place(
                file, line, f"year {name}, column {header}, for {link.key}"
            )
        for doubt in column.doubts:
            named = doubt.of_table(as_key(LINKS, file), file, "a table from which inputs are read")
            self._doubts.setdefault(named.key, named)

    def _linked_tables(self) -> dict[str, TableKeys]:
        """What is typed for each table that has linked: true or that a step writes, by its key."""
        procedure, data = self._typed.procedure, self._typed.data
        keys = [table.name for table in procedure.tables]
        keys += [procedure.own_key(HISTORY), procedure.own_key(ASSESSMENT)]
        if procedure.raw:
            keys.append(procedure.raw.key)
        return {key: data[key] for key in keys if self._is_linked(data.get(key, {}))}

    def _is_linked(self, typed: TableKeys) -> bool:
        raw = self._typed.procedure.raw
        entries = [typed, *(typed[role] for role in (raw.roles if raw else ()) if role in typed)]
        source = self._tables.file_source
        is_prepared = any(source.output_named(entry.get("file", "")) for entry in entries)
        return is_prepared or bool(typed.get(LINKED))
