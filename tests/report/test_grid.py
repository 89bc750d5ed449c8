"""One grid gives a table to both the report and the terminal."""

import pytest

from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Cell, Column, Grid, in_bold


def test_emphasis_links_and_escapes_reach_the_report_but_not_the_terminal():
    grid = Grid([Column("Limit (t)"), Column("Value", right=True), Column("$x$", markdown=True)])
    grid.add_heading("Hake")
    grid.add(Cell("TAC*", link="tac"), in_bold("1.5"), "$x_1$")
    assert Table("label", "Caption.", grid).markdown().splitlines()[2:] == [
        r"| Limit \(t\) | Value | $x$ |",
        "| :--- | ---: | :--- |",
        "| **Hake** |  |  |",
        r"| [TAC\*](#tac) | **1\.5** | $x_1$ |",
    ]
    assert grid.plain_rows() == [["Hake", "", ""], ["TAC*", "1.5", "$x_1$"]]


def test_a_column_is_left_out_if_it_is_hidden_or_is_optional_and_empty():
    optional = [Column("Empty", optional=True), Column("Filled", optional=True)]
    grid = Grid([*optional, Column("Hidden", hidden=True), Column("Blank")])
    grid.add_heading("A heading does not fill its column", column=0)
    grid.add("", "", "1", "")
    grid.add(NOT_APPLICABLE, "0", "2", "")
    assert [column.header for column in grid.shown().columns] == ["Filled", "Blank"]


def test_a_row_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="2 cells for 1 columns"):
        Grid([Column("Year")]).add("2024", "1")
