"""Appendix A in words: how drags become the vessel-days to which the models are fitted.

Each sentence has to be true of the specification and of ``indices/hake/``, or say where they part.
"""

from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.equations.amounts import percent
from tacbook.equations.rounding import exact
from tacbook.indices import specification as spec
from tacbook.omps.quoted import quoted_table
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Bullets, Paragraph, Table
from tacbook.report.elements.grid import Column, Grid
from tacbook.report.elements.markup import link
from tacbook.rules.calculating.calculation import Calculation


def _steps() -> list[str]:
    """The twelve steps of section A1, in the specification's order."""
    return [
        "A landing of a single drag is dropped.",
        "A landing is dropped if none of its drags has sized hake.",
        "A landing is dropped if its dne amounts include fillets. Fillets that a drag logged are "
        "no reason to drop it.",
        "A landing is dropped if it has dne PQ hake, but its drags have no large hake to share "
        "that by.",
        "A landing is dropped according to its dne sized hake. The test is printed as “= 0”, "
        "which would drop every landing that agrees with its drags. It is read as “> 0”, so a "
        "landing goes if it has any.",
        "A landing with no hake is dropped. That is read as the hake of its drags if it is "
        "matched, and as its landed hake if it is not.",
        "A matched landing’s dne PQ hake is shared among its drags in proportion to their large "
        "hake, and counts as large. Each drag’s own PQ hake then joins its large hake too.",
        "A drag with ungraded hake but no sized hake is taken for an error, and is dropped. The "
        "rest of its landing stays.",
        "A drag’s ungraded hake is divided among the three sizes in the proportions of its sized "
        "hake. The specification does not say what becomes of a drag’s fillets, and here they are "
        "divided in the same way.",
        "A matched landing’s dne ungraded and dne broken hake are shared among its drags and "
        "their sizes, in proportion to the sized hake that each now has. The printed formula has "
        "no bracket round the two amounts, and is read as sharing their sum.",
        f"A drag whose grid block has a number above {spec.LAST_GRID} is dropped.",
        "A drag whose effort is zero or negative is dropped.",
    ]


def places(calculation: Calculation) -> dict[str, str]:
    """The label of each passage, by the name that the audit gives its step, such as A1.5.

    The audit's plain A1 is the recovery of the unmatched landings.
    """
    steps = [f"A1.{number}" for number in range(1, len(_steps()) + 1)]
    names = ["records", *steps, "A1", "cells", "A2", "A3"]
    return {name: tables.label(calculation, f"drags-{name}") for name in names}


def record_blocks(calculation: Calculation) -> Iterator[Block]:
    """Sections A1 to A3 of the specification."""
    labels = places(calculation)
    yield from _two_records(labels)
    yield from _twelve_steps(labels)
    yield from _unmatched_landings(labels)
    yield from _accumulation(labels)
    yield from _screening(labels)


def _two_records(labels: dict[str, str]) -> Iterator[Block]:
    yield Paragraph(
        "**A1. The drags and their landings.** A trip’s hake is recorded twice. At sea the skipper "
        "estimates the catch of each *drag*, or trawl, and logs its place, depth and duration. In "
        "port the whole *landing* is weighed, product by product. The landing has the better mass, "
        "but only the drags have the effort, so the two are reconciled.",
        label=labels["records"],
    )
    yield Paragraph(
        "*Sized* hake is that graded as small, medium or large. The other products are ungraded, "
        "broken and PQ hake, and fillets. A product that was landed but is in none of the trip’s "
        "drags is a *dne* amount, for “drags-no-effort”. A landing is called *unmatched* here if "
        "its drags could not be scaled to it. The specification gives three ways in which drags "
        "were lost: (a) their product codes disagreed with the landing’s, (b) the extract lacked "
        "some codes, or (c) they had no catch. The last comes mostly from *daily tallies*, in "
        "which a whole day’s catch is logged against its last drag."
    )
    yield Paragraph(
        "The first part of the work is left to the fisheries database and the analyst. They "
        "convert the products to nominal mass, scale the drags of each matched landing to it, and "
        "say which landings are unmatched and what the dne amounts are. tacbook does all that "
        "follows in a year that gives it the logbooks, and none of it in a year that gives a "
        "finished CPUE series. If it has drags but no landings, it takes the drags as reconciled, "
        "and leaves out whatever needs a landing."
    )


def _twelve_steps(labels: dict[str, str]) -> Iterator[Block]:
    yield Paragraph(
        "**The twelve steps.** These are taken in order, and have the specification’s numbers. A "
        "landing that is dropped takes all its drags with it. The empty drags of a daily tally "
        "stay empty, and their effort counts.",
        leads_in=True,
    )
    of_steps = [label for name, label in labels.items() if name.startswith("A1.")]
    yield Bullets(_steps(), of_steps, is_numbered=True)


def _unmatched_landings(labels: dict[str, str]) -> Iterator[Block]:
    yield Paragraph(
        "**Reconciling the unmatched landings.** These are recovered after the twelve steps. The "
        "hake of all products is added up for the landing, and for each of its drags. The landed "
        "total is then shared among the drags in proportion to their own totals. Here those are "
        "the drags that the steps have left, and no dne amount is added. If none of them has any "
        "hake, the landing is dropped.",
        label=labels["A1"],
    )
    fewest = spec.FEWEST_DRAGS_IN_CELL
    yield Paragraph(
        "Each drag’s new total is divided into small, medium and large hake by the *size mix* of "
        "its *cell*: the shares of those sizes in the drags of matched landings from the same "
        "year, quarter, range of depth and range of position. Position is latitude on the west "
        "coast and longitude on the south. The specification samples the data that suffered none "
        "of losses (a) to (c), and joins ranges of position until a cell has a sample of at least "
        f"{fewest}. It does not list its ranges. Here they are the models’ depth classes and the "
        "position bins of the species split, and an empty drag counts towards the sample. A cell "
        f"with fewer than {fewest} drags, or with no sized hake, is pooled over its coast’s "
        "positions. If that is not enough it is pooled over the quarters too, and then serves "
        "however few drags it has. A drag with fillets alone also takes its cell’s mix, and a drag "
        "for which there is still no mix is dropped.",
        label=labels["cells"],
    )


def _accumulation(labels: dict[str, str]) -> Iterator[Block]:
    yield Paragraph(
        "**A2. From drags to days.** Under a daily tally one drag’s catch rate means nothing, so "
        "each vessel’s drags are combined into one record a day. Catches and effort are summed, "
        "and depth and position are averaged, by these rules:",
        leads_in=True,
        label=labels["A2"],
    )
    most = f"at least {spec.DAY_MAJORITY} of its drags"
    unrecorded = listed([str(depth) for depth in spec.UNRECORDED_DEPTHS], "or")
    yield Bullets(
        [
            f"A day belongs to the Division that has {most}, and is dropped if none has. Its "
            "position is the mean of the drags in that Division alone.",
            f"A day is aimed at hake if {most} are.",
            f"A depth of {unrecorded} was not recorded, and the mean of the day’s other drags "
            "stands for it. Here a day with no depth at all is dropped.",
            f"A day’s mesh size is the one on {most}, and is otherwise missing. Here a drag whose "
            "mesh size is blank or zero is left out of that count, where the specification "
            "corrects its two zeros by hand. No model uses the mesh size.",
            "Only the offshore companies of the specification’s Table\u00a0A2 are kept. Here a "
            "day stays if at least half of its drags are theirs.",
            f"Vessels with a code of {spec.FIRST_FOREIGN_VESSEL} or more are Namibian or other "
            "foreign ones, and are dropped.",
        ]
    )


def _screening(labels: dict[str, str]) -> Iterator[Block]:
    yield Paragraph(
        "**A3. The days that are excluded.** The last rules keep to fishing for hake, and remove "
        "what are probably recording errors. The specification names the quantiles first, but sets "
        "no order. Here they come last, and any day later than the CPUE that the OMP needs has "
        "already been left out. A day is dropped, in turn, if:",
        leads_in=True,
        label=labels["A3"],
    )
    longest = [
        f"{exact(coast.longest_day_min)} minutes on the {coast.name} coast" for coast in spec.COASTS
    ]
    yield Bullets(
        [
            "it was not aimed at hake;",
            "it caught neither hake nor by-catch, which is taken for an aborted drag;",
            f"its effort is over {listed(longest, 'or')};",
            "its hake CPUE, or its CPUE of all by-catch together, is above that year’s "
            f"{percent(spec.OUTLIER_QUANTILE)} quantile among the days that are left.",
        ]
    )


def field_blocks(calculation: Calculation) -> Iterator[Block]:
    """Table A1, with the column of tacbook's table of drags that holds each field."""
    label = tables.label(calculation, "table-A1")
    divisions = [f"{number} ({coast.name})" for number, coast in spec.DIVISION_COASTS.items()]
    yield Paragraph(
        f"**The fields of a drag.** {link('The table', label)} lists what is extracted from the "
        f"database. The Divisions are {listed(divisions)}. They follow the boundary between the "
        "coasts that was used until 2004, so they decide a day’s coast only if the analyst does "
        "not give each drag’s."
    )
    grid = Grid([Column("Field"), Column("Meaning"), Column("Read from", markdown=True)])
    for field, meaning, columns in quoted_table("hake2018", "table-a1")[1:]:
        read_from = ", ".join(f"`{column}`" for column in columns.split())
        grid.add(field, meaning, read_from or "Not read")
    caption = (
        "**Quoted:** the fields of a drag, with like ones grouped. The wording is this "
        "report’s, and the last column says where each is in the analyst’s table of drags."
    )
    yield Table(label, caption, grid, "A1")
