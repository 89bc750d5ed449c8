"""Typing in a workbook, and having LibreOffice recalculate it."""

import io

import openpyxl

from support.programs import libreoffice


def named_cells(book):
    places = {name: next(each.destinations) for name, each in book.defined_names.items()}
    return {name: book[sheet][address] for name, (sheet, address) in places.items()}


def edited(content, values, path):
    """Saved by openpyxl, which keeps no cached value."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    cells = named_cells(book)
    for name, value in values.items():
        cells[name].value = value
    book.save(path)
    return path


def recalculated(files):
    converted = libreoffice(files, "xlsx", "recalculated")
    return [openpyxl.load_workbook(path, data_only=True) for path in converted]
