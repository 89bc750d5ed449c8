"""Tables as people save them: the right value, or a message that names the cause."""

import csv
import datetime as dt
import io
import math
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from support.saving import damaged, workbook
from tacbook import InputError
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import SERIES_LIMITS, TableSource

COLUMNS = [
    InputColumn("year", "whole"),
    InputColumn("survey", may_be_blank=True, spellings={"survey_t": 0, "survey_kt": 3}),
    InputColumn("date", "date", required=False),
    InputColumn("time", "time", required=False),
    InputColumn("name", "label", required=False),
]


@pytest.fixture(autouse=True, params=["cell by cell", "in bulk"])
def _either_way(request, monkeypatch):
    if request.param == "in bulk":
        monkeypatch.setattr("tacbook.inputs.tables.reader.BULK_CHARACTERS", 0)


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(TableSource("t", data, SERIES_LIMITS, **options), COLUMNS)


def surveys(content, **options):
    return [
        None if math.isnan(each) else each for each in read(content, **options).values["survey"]
    ]


def refusal(content, **options):
    with pytest.raises(InputError) as error:
        read(content, **options)
    return str(error.value)


ROWS = st.lists(
    st.tuples(
        st.integers(1980, 2030),
        st.none() | st.integers(0, 10**10).map(lambda thousandths: thousandths / 1000),
        st.dates(dt.date(1978, 1, 1), dt.date(2030, 1, 1)),
        st.sampled_from(["müller", "são josé", "a, b; c", 'the "best"']),
    ),
    min_size=1,
    max_size=8,
)


@pytest.mark.slow
@settings(max_examples=400)
@given(ROWS, st.randoms(use_true_random=True))
def test_a_table_in_any_form_reads_back(rows, random):
    pick = random.choice
    separator, is_workbook = pick(",;\t"), random.random() < 0.15
    mark, space = pick(".,"), pick(["", " ", "\u00a0"])
    date_form = pick(
        ["%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%d.%m.%Y", "%d-%b-%y", "%d %B %Y", "serial"]
    )

    def number(value):
        if value is None:
            return pick(["", " ", "NA", "N/A", "n/a", "-"])
        if is_workbook:
            return value
        return pick([f"{value:,.3f}", f"{value:.10e}"]).replace(",", space).replace(".", mark)

    def date(value):
        if date_form == "serial":
            return value if is_workbook else (value - dt.date(1899, 12, 30)).days
        return value.strftime(date_form)

    order = random.sample(range(5), 5)
    header = [
        pick([str.upper, str.title, " {} ".format])(h)
        for h in ("year", "survey_t", "date", "name", "notes")
    ]
    body = [[pick([y, f"{y}{mark}0"]), number(s), date(d), n, "x"] for y, s, d, n in rows]
    lines = [[line[i] for i in order] + [""] * 2 * (order[0] > 2) for line in (header, *body)]
    if random.random() < 0.4:
        lines.insert(random.randint(1, len(lines)), pick([[], [""] * 5]))
    lines[:0] = pick([[], [["Surveys, by year; 2nd edition"], []]])
    if is_workbook:
        content = workbook(Notes=[["read me"]], Data=lines)
    else:
        text, end = io.StringIO(newline=""), pick(["\n", "\r\n", "\r"])
        text.write(pick(["", f"sep={separator}{end}"]))
        quoting = pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting).writerows(lines)
        content = text.getvalue().encode(
            pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
        )

    try:
        table = read(content)
    except InputError as error:  # only for what can be read in two ways, and then with the way out
        assert all("could be" in problem.message for problem in error.problems)
        assert (mark == ",") != (separator == ";") or date_form[:3] in ("%d/", "%d.")
        table = read(content, mark=mark, date_order="day_first")
    years, masses, dates, names = zip(*rows, strict=True)
    assert list(table.values["year"]) == list(years)
    assert [None if math.isnan(each) else each for each in table.values["survey"]] == list(masses)
    assert list(table.values["date"]) == [each.toordinal() for each in dates]
    assert [table.labels["name"][int(code)] for code in table.values["name"]] == list(names)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("year;survey_t\n2011;260,685\n", {}, [260.685]),
        ("year;survey_kt\n2011;260.685\n2012;12.125\n", {}, [260_685, 12_125]),
        ("year;survey_t\n2011;260.685\n2012;1,5\n", {"mark": ","}, [260685, 1.5]),
        ('year,survey_t\n2011,"260,685"\n', {"mark": "."}, [260685]),
        ('year,survey_t\n2011,"260,685"\n', {"mark": ","}, [260.685]),
        ('year,survey_t\n2011,"260,685"\n2012,"2,507,501"\n', {}, [260685, 2507501]),
        ('year,survey_t\n2011,"260,685"\n2012,12.5\n', {}, [260685, 12.5]),
        ("year\tsurvey_t\n2011\t260,685\n2012\t12,5\n", {}, [260.685, 12.5]),
        ('year,survey_t\n2011,"0,685"\n2012,2.6e5\n2013,0\n2014\n', {}, [0.685, 260000, 0, None]),
        ("Year,Survey (kt)\n2011.0,260.685\n", {}, [260685]),
    ],
)
def test_decimal_marks_and_units(content, options, expected):
    assert surveys(content, **options) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            'year,survey_t\n2011,"260,685"\n2012,950\n',
            "could be 260685 or 260.685: write one of those, or state the decimal mark",
        ),
        ("year;survey_t\n2011;260.685\n2012;1,5\n", "could be 260685 or 260,685"),
        pytest.param(
            f"year,survey_t{',x' * 999}\n2011,5{',1' * 999}\n",
            "line 2: has more than the limit of 1000 columns",
            id="too wide",
        ),
        ("year,survey_t\n2011,260,685\n", "line 2: has '685' beyond the last of the 2 columns"),
        ("year,name,survey_t\n2011,5\n", "line 2: has 2 cells, but the header has 3"),
        (
            'year,survey_t,name\n2011,5,"a\n2012,6,b\n2013,7,c\n',
            'line 2: has a " that is not closed',
        ),
        ("year,survey_t,survey_kt\n2011,1,1\n", "is given twice, as columns 2 and 3"),
        (
            "year,survey_t\n2011,1\n2012,1 23\n",
            "line 3: year 2012, column survey_t: '1 23' is not a number",
        ),
        ("year,survey_t\n2011,1_0\n", "is not a number"),
        ("year,survey_t\n2011,nan\n", "is not a number"),
        ("year,survey_t\n2011,inf\n", "is not a number"),
        ("year,survey_t\n2011,True\n", "is not a number"),
        ("year,survey_t\n2011.5,1\n", "expected a year"),
        ("year,survey_t\n", "has a header but no rows"),
        ("a,b\n1,2\n", "first row, 'a' and 'b'; expected the columns year and survey_t"),
    ],
)
def test_what_is_ambiguous_or_broken_is_refused(content, message):
    assert message in refusal(content)


def dated(*dates):
    return "year,survey_t,date\n" + "".join(f"2011,1,{date}\n" for date in dates)


@pytest.mark.parametrize(
    ("dates", "order", "first"),
    [
        (["03/04/2014", "25/03/2014"], None, (2014, 4, 3)),
        (["03/04/2014", "03/25/2014"], None, (2014, 3, 4)),
        (["03/04/2014"], "day_first", (2014, 4, 3)),
        (["03/04/2014"], "month_first", (2014, 3, 4)),
        (["2014/03/04 00:00:00"], "day_first", (2014, 3, 4)),
        (["41723"], None, (2014, 3, 25)),
        (["20140325"], None, (2014, 3, 25)),
    ],
)
def test_the_order_of_a_date_is_settled_by_its_column_or_stated(dates, order, first):
    assert read(dated(*dates), date_order=order).values["date"][0] == dt.date(*first).toordinal()


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (
            ["03/04/2014", "05/06/2014"],
            "could be 2014-03-04 or 2014-04-03; state the order with dates:",
        ),
        (["25/03/14"], "could be 2014-03-25 or 2025-03-14"),
        (["25/03/2014", "26/03/2014", "03/27/2014"], "is not a date in day-first order"),
        (["25/03/2014", "03/27/2014"], "mixes"),
        (["2014"], "is not a date"),
    ],
)
def test_dates_that_could_be_read_either_way_are_refused(dates, message):
    assert message in refusal(dated(*dates))


@pytest.mark.parametrize(
    "time", ["15:00", "15:00:59", "15h00", "1500", "3:00 PM", "0.625", 0.625, dt.time(15)]
)
def test_times(time):
    assert (
        read(workbook(S=[["year", "survey_t", "time"], [2011, 1, time]])).values["time"][0] == 900
    )


def test_a_sheet_is_found_or_named():
    one, other = [["year", "survey_t"], [2011, 1]], [["year", "survey_t"], [2011, 2]]
    assert surveys(workbook(West=one, South=other), sheet="south") == [2]
    assert "the sheets 'West' and 'South' all fit" in refusal(workbook(West=one, South=other))
    misspelt = [["year", "survy_t"], [2011, 1]]
    assert "each have only one of the expected" in refusal(workbook(West=misspelt, South=misspelt))
    assert "has no sheet 'East', only 'West'" in refusal(workbook(West=one), sheet="East")


def test_a_formula_gives_its_saved_result_and_is_never_taken_for_a_blank():
    assert "formula in B2 with no saved result" in refusal(
        workbook(S=[["year", "survey_t"], [2011, "=1+1"]])
    )
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["year", "survey_t"])
        sheet.write(1, 0, 2011)
        sheet.write_formula(1, 1, "=1+1", None, 2)
    assert surveys(buffer.getvalue()) == [2]


CLEAN = [
    ["year", "survey_t", "date", "time", "name"],
    [2011, 260.685, "25/03/2014", "14:30", "é"],
    [2012, None, 41723, "0.5", "b"],
]


@pytest.mark.slow
@settings(max_examples=600)
@given(st.sampled_from(["utf-8", "utf-16", "zip", "part"]), st.randoms(use_true_random=True))
def test_damaged_bytes_give_a_table_or_an_input_error(kind, random):
    if kind == "zip":
        content = damaged(workbook(S=CLEAN), random)
    elif kind == "part":
        source, buffer = zipfile.ZipFile(io.BytesIO(workbook(S=CLEAN))), io.BytesIO()
        victim = random.choice(["xl/worksheets/sheet1.xml", random.choice(source.namelist())])
        with zipfile.ZipFile(buffer, "w") as target:
            for name in source.namelist():
                target.writestr(
                    name,
                    damaged(source.read(name), random) if name == victim else source.read(name),
                )
        content = buffer.getvalue()
    else:
        content = damaged(
            "".join(",".join(str(c or "") for c in row) + "\n" for row in CLEAN).encode(kind),
            random,
        )
    try:
        table = read(content)
    except InputError as error:
        assert all(problem.file == "t" and problem.message for problem in error.problems)
    else:
        assert all(len(values) == len(table.lines) for values in table.values.values())


def test_points_that_may_set_off_thousands_of_tonnes_are_refused_among_semicolons():
    text = "year;survey_t\n2010;49.917\n2011;555\n"
    with pytest.raises(InputError, match="could be 49917 or 49,917 in a file that has semicolons"):
        read(text)
    assert list(read(text, mark=",").values["survey"]) == [49_917, 555]
    assert list(read(text, mark=".").values["survey"]) == [49.917, 555]
    assert list(read(text.replace("555", "55.5")).values["survey"]) == [49.917, 55.5]
    assert list(read(text.replace("_t", "_kt")).values["survey"]) == [49_917, 555_000]


def test_where_selects_rows_however_large_the_table():
    table = "year,survey_t,name\n2001,5,east\n2001,7,west\n2002,6,east\n"
    assert surveys(table, where={"name": ["east"]}) == [5, 6]
