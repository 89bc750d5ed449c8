"""What a workbook can hide, in each of its three formats."""

import datetime as dt
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import tacbook
from samples.raw_tables import only, saved, survey, tows, trawls
from support.files import write
from support.programs import libreoffice

KINDS = ["xlsx", "xls", "ods"]


def book_of(**frames):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, frame in frames.items():
        sheet = book.create_sheet(title)
        for row in (frame.columns, *frame.to_numpy(object)):
            sheet.append(list(row))
    return book


def as_kind(kind, **books):
    """Each as a file of that kind."""
    for name, book in books.items():
        book.save(f"{name}.xlsx")
    files = [f"{name}.xlsx" for name in books]
    return files if kind == "xlsx" else libreoffice(files, kind, "converted")


def refusal(file, **options):
    with pytest.raises(tacbook.InputError) as error:
        survey(file, **options)
    return str(error.value)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_what_is_hidden(kind):
    plain, filtered, alone = (book_of(Tows=tows()) for _ in range(3))
    filtered["Tows"].row_dimensions[4].hidden = True
    filtered["Tows"].column_dimensions["G"].hidden = True
    stale = book_of(New=tows().rename(columns={"catch_kg": "catch"}), Old=tows())
    alone.create_sheet("Notes", 0)["A1"] = "Read me"
    stale["Old"].sheet_state = alone["Tows"].sheet_state = "hidden"
    plain, filtered, stale, alone = as_kind(kind, a=plain, b=filtered, c=stale, d=alone)
    assert list(survey(plain).table["biomass_t"]) == pytest.approx([2000, 4000])
    assert survey(plain).warnings == ()
    row, column = survey(filtered).warnings
    assert "line 4: year 2030: is a hidden row" in row
    assert "column catch_kg: is hidden" in column
    assert "column catch_kg: is not in the header; is 'catch' meant" in refusal(stale)
    assert "only on the hidden sheet 'Tows'" in refusal(alone)
    assert survey(alone, sheet="Tows").warnings == ()


def test_a_visible_sheet_that_nearly_fits():
    (file,) = as_kind("xlsx", a=book_of(Old=tows(), New=tows().rename(columns={"catch_kg": "c"})))
    assert "sheet 'Old': was read, but the sheet 'New' has all but one" in only(
        survey(file).warnings
    )


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_formulas_that_libreoffice_calculated(kind):
    good, bad = book_of(Tows=tows()), book_of(Tows=tows())
    good["Tows"]["G2"], good["Tows"]["G3"], bad["Tows"]["G2"] = "=5-5", "=60*2", "=1/0"
    good, bad = libreoffice(as_kind("xlsx", good=good, bad=bad), kind, "calculated")
    assert (survey(good).table["biomass_t"][0], survey(good).warnings) == (pytest.approx(2000), ())
    assert "line 2: year 2030, column catch_kg" in refusal(bad)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_formula_that_gives_a_blank_is_a_missing_value(kind):
    series = pd.DataFrame({"year": [2016, 2017], "survey_t": '=""', "bycatch_t": 3000})
    (file,) = libreoffice(as_kind("xlsx", series=book_of(S=series)), kind, "calculated")
    year = write(f"year: 2018\nhorse_mackerel2014: {{only: pucl, series: {file}}}")
    results = tacbook.calculate(year)
    assert (results.limits["horse_mackerel2014"], results.warnings) == ({"pucl": 9589}, [])


def with_formula(*result, manual=False):
    with xlsxwriter.Workbook("tows.xlsx") as book:
        book.set_calc_mode("manual" if manual else "auto")
        sheet = book.add_worksheet()
        for number, row in enumerate((tows().columns, *tows().to_numpy(object))):
            sheet.write_row(number, 0, row)
        sheet.write_formula("G2", "=25*2", None, *result)
    return "tows.xlsx"


def test_a_formula_that_was_never_calculated():
    assert "'formula in G2 with no saved result'" in refusal(with_formula())
    assert survey(with_formula(50)).warnings == ()
    assert "may be out of date" in only(survey(with_formula(40, manual=True)).warnings)


def test_one_in_an_xls_file_is_not_taken_for_a_missed_survey():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    rows = ["year", "survey_t", "bycatch_t"], [2016, xlwt.Formula("2*100000"), 30], [2017, 2e5, 30]
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save("series.xls")
    year = write("year: 2018\nhorse_mackerel2014: {only: pucl, series: series.xls}")
    assert "line 2: year 2016, column survey_t: is a formula" in only(
        tacbook.calculate(year).warnings
    )


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_a_formula_that_gives_no_text_is_a_blank(kind):
    rows = {"year": [2016, 2017], "survey_t": ['=IF(1>2,1,"")', 2e5], "bycatch_t": [30, 30]}
    book_of(S=pd.DataFrame(rows)).save("series.xlsx")
    (file,) = libreoffice(["series.xlsx"], kind, "calculated")
    year = write(f"year: 2018\nhorse_mackerel2014: {{only: pucl, series: {file.as_posix()}}}")
    assert tacbook.calculate(year).warnings == []


def two_years():
    return trawls(lambda year: 1 + year % 2, range(2015, 2017), 40)


def index_of(file):
    result = tacbook.horse_mackerel_cpue(file)
    return dict(zip(result.table["year"], result.table["cpue"], strict=True)), result.warnings


TRUE_INDEX = pytest.approx({2015: 1, 2016: 1.129262 / 2.129262})


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_dates_that_count_from_1904(kind):
    dates = [dt.date.fromisoformat(each) for each in two_years()["date"]]
    times = [dt.time.fromisoformat(each) for each in two_years()["time"]]
    days = [(each - dt.date(1904, 1, 1)).days for each in dates]
    books = {
        "bare": book_of(T=two_years().assign(date=days)),
        "formatted": book_of(T=two_years().assign(date=dates, time=times)),
    }
    for book in books.values():
        book.epoch = CALENDAR_MAC_1904
    assert [index_of(file) for file in as_kind(kind, **books)] == [(TRUE_INDEX, ())] * 2


def test_a_column_that_was_half_converted_to_dates():
    dates = [dt.date.fromisoformat(each) for each in two_years()["date"]]
    mixed = [f"{d:%d/%m/%Y}" if d.day > 12 else dt.date(d.year, d.day, d.month) for d in dates]
    sound = [f"{d:%d/%m/%Y}" if d.year == 2015 else d for d in dates]
    mixed, sound = as_kind(
        "xlsx",
        a=book_of(T=two_years().assign(date=mixed)),
        b=book_of(T=two_years().assign(date=sound)),
    )
    assert "probably swapped its day and month" in only(index_of(mixed)[1])
    assert index_of(sound) == (TRUE_INDEX, ())


def test_times_saved_as_numbers():
    frame = two_years().assign(catch_kg=lambda f: f["catch_kg"] * (1 + (f["time"] < "03")))
    frame.loc[:2, "time"] = ["00:00", "00:05", "00:29"]
    numbers = frame.assign(time=frame["time"].str.replace(":", "").astype(int))
    assert index_of(saved(numbers, "hhmm.csv")) == index_of(saved(frame, "plain.csv"))
    with pytest.raises(tacbook.InputError, match="is not a time"):
        index_of(saved(numbers.assign(time=numbers["time"] // 100), "hours.csv"))


def zipped(**parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name.replace("__", "/").replace("_xml", ".xml"), text)
    return buffer.getvalue()


OLE = b"\xd0\xcf\x11\xe0"
HUGE = (
    '<a><table:table table:name="T"><table:table-row table:number-rows-repeated="1000000">'
    '<table:table-cell table:number-columns-repeated="999" office:value-type="float"/>'
    "</table:table-row></table:table></a>"
)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped(word__document_xml=""), "is a Word document"),
        (zipped(notes="x"), "is a zip file with no workbook in it"),
        (zipped(mimetype="opendocument.text", content_xml=""), "but no spreadsheet"),
        (zipped(mimetype="spreadsheet", content_xml=HUGE), "reaches past the limit"),
        (zipped(xl__workbook_xml="<"), "is a damaged or incomplete workbook"),
        (zipped(notes="x" * 99)[:60], "is a damaged or incomplete workbook"),
        (OLE + bytes(900), "is a damaged or incomplete workbook"),
        (OLE + "EncryptedPackage\0".encode("utf-16-le"), "is locked with a password"),
        (b"%PDF-1.7\n\x00", "is a PDF"),
        (b"<html><table><tr><td>year", "is a web page"),
        (b"", "is empty"),
    ],
    ids=range(11),
)
def test_a_file_that_is_no_workbook(content, cause):
    assert cause in refusal(write(content, "tows.xlsx"))
