"""Illustrative tows, with each result worked by hand."""

import math

import pytest

import tacbook
from support.files import write
from support.programs import run
from tacbook.indices.survey_strata import COASTS

STRATA = "stratum,area_nm2\ninner,100\nouter,50\n"
# Each tow sweeps 3 × 20/60 × 18.52/1852 = 0.01 nm², so the densities are 100 times the catches.
TOWS = "stratum,catch_kg,speed_kn,duration_min,mouth_width_m\n" + "".join(
    f"{stratum},{catch},3,20,18.52\n"
    for stratum, catch in (("inner", 0), ("inner", 20), ("outer", 10), ("outer", 30), ("outer", 50))
)


def estimate(tows=TOWS, strata=STRATA):
    return tacbook.swept_area(write(tows, "tows.csv"), write(strata, "strata.csv"))


def test_biomass_and_error_by_stratum_and_in_total():
    result = estimate()
    outer_error = 2000 / math.sqrt(3) * 50 / 1000
    assert list(result.detail["biomass_t"]) == pytest.approx([100, 150])
    assert list(result.detail["se_t"]) == pytest.approx([100, outer_error])
    printed = run("swept-area", "tows.csv", "--strata", "strata.csv").stdout
    assert printed == f"year,biomass_t,se_t,tows\n,250,{math.hypot(100, outer_error):.10g},5\n"


@pytest.mark.parametrize(("column", "area"), [("nm2", 0.01), ("km2", 0.03429904), ("ha", 3.429904)])
def test_every_unit_of_area_gives_the_same(column, area):
    tows = TOWS.replace("speed_kn,duration_min,mouth_width_m", f"area_swept_{column}")
    strata = "stratum,area_km2\ninner,342.9904\nouter,171.4952\n"
    assert estimate(tows.replace("3,20,18.52", str(area)), strata).table["biomass_t"][
        0
    ] == pytest.approx(250)


def test_the_built_in_strata_add_up_to_the_published_totals():
    assert list(COASTS["west"].totals.values()) == [4072.18, 14143.62, 8528.26, 4216.88, 3019.09]
    assert list(COASTS["south"].totals.values()) == [1493.21, 7595.94, 16024.84, 3828.09]
    bands = ("0-50", "051-100", "101–200", "201 - 500")
    rows = "".join(
        f"{year},{band},{year - 2000},1\n" for year in (2001, 2002) for band in bands * 2
    )
    result = tacbook.swept_area(
        write("year,stratum,catch_kg,area_swept_nm2\n" + rows, "t.csv"), "South"
    )
    assert list(result.table["biomass_t"]) == pytest.approx([28.94208, 57.88416])


def test_one_tow_gives_biomass_but_no_standard_error():
    result = estimate(TOWS.replace("inner,0,3,20,18.52\n", ""))
    assert result.table["biomass_t"][0] == pytest.approx(350)
    assert math.isnan(result.table["se_t"][0])
    assert result.warnings == (
        "stratum inner has only one tow, so the standard error is unavailable",
    )


@pytest.mark.parametrize(
    ("tows", "strata", "message"),
    [
        (TOWS.replace("outer", "deep"), STRATA, "line 4: column stratum: 'deep' is not a stratum"),
        (TOWS, STRATA + "shelf,9\n", "stratum shelf: has no tow"),
        (TOWS, STRATA + "Inner,9\n", "line 4: column stratum: is given twice"),
        (TOWS.replace("inner,0", "inner,"), STRATA, "line 2: column catch_kg: is blank"),
        (
            TOWS.replace(",3,", ",0,"),
            STRATA,
            r"line 2: column speed_kn: '0' is not allowed.*4 more like it",
        ),
        (TOWS.replace("50,3,20", "50,3,"), STRATA, "line 6: column duration_min: is blank"),
        (TOWS.replace("speed_kn", "knots"), STRATA, "does not give each tow's area"),
        (TOWS.splitlines()[0], STRATA, "has a header but no rows"),
    ],
)
def test_bad_tows_are_refused(tows, strata, message):
    with pytest.raises(tacbook.InputError, match=message):
        estimate(tows, strata)
