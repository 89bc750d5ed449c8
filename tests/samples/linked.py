"""An illustrative survey table, and year files whose inputs are linked to it."""

import io

import openpyxl

from support.files import write

SURVEY = """\
year,sardine_t,anchovy_t,p_west
2010,512000,2100000,0.61
2011,934000,810000,0.22
2012,351000,3050000,0.52
2013,622000,3700000,0.71
2014,437000,2880000,0.46
2015,371250,1910000,0.31
"""
ROW_FOR_2016 = "2016,263400,1750000,0.68\n"
TYPED = {
    "sardine_biomass_t": 371250,
    "anchovy_biomass_t": 1910000,
    "proportion_west": [0.31, 0.46],
    "previous_sardine_tac_t": 84000,
    "previous_anchovy_tac_t": 450000,
}
RULE = """\
title: a tenth
inputs:
  biomass: {means: Survey biomass, unit: t}
equations:
  tac: {means: TAC, unit: t, formula: 0.1 * biomass}
limits: [tac]
"""


def link(column, year="Y-1", file="survey.csv", **others):
    return {"file": file, "column": column, "year": year, **others}


def pelagic(file="survey.csv"):
    """A section for OMP-14 in 2016 whose links give the values in TYPED."""
    return TYPED | {
        "sardine_biomass_t": link("sardine_t", file=file),
        "anchovy_biomass_t": link("anchovy_t", file=file),
        "proportion_west": link("p_west", ["Y-1", "Y-2"], file),
    }


def workbook(name, hidden_rows=(), **sheets):
    """Save a workbook with a sheet for each text of comma-separated cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([float(c) if c[:1].isdigit() else c for c in line.split(",")])
        for row in hidden_rows:
            sheet.row_dimensions[row].hidden = True
    buffer = io.BytesIO()
    book.save(buffer)
    return write(buffer.getvalue(), name)
