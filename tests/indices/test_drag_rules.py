"""Appendices A and B of the hake OMP, rule by rule, against values worked out by hand.

All the data is illustrative. Unless a case says otherwise, a drag is an hour on the west coast at
350 m that took 100 kg of each size of hake, and it belongs to matched landing A.
"""

import random
from datetime import date, timedelta
from math import exp

import pytest
from pytest import approx

import tacbook
from reference import hake_cpue as reference
from support.files import write
from tacbook.base.progress import quietly
from tacbook.indices.hake.cpue import processed_days
from tacbook.indices.hake.species import species_cpue
from tacbook.inputs.tables.source import RAW_LIMITS, open_table

SIZES = ["hake_small_kg", "hake_medium_kg", "hake_large_kg"]
DNE = ("sized", "ungraded", "broken", "pq", "fillets")
SOUTH = {"division": 2.1, "latitude": 35.5, "longitude": 21.5}


def drag(small=100, medium=100, large=100, *, ungraded=0, pq=0, fillets=0, **changes):
    return {
        "landing": "A",
        "company": 1,
        "vessel": 1,
        "date": date(2010, 5, 10),
        "effort_min": 60,
        "division": 1.6,
        "grid": 400,
        "depth_m": 350,
        "mesh_mm": 110,
        "target": "hake",
        "latitude": 32.5,
        "longitude": 17.0,
        **dict(zip(SIZES, (small, medium, large), strict=True)),
        "hake_ungraded_kg": ungraded,
        "hake_pq_kg": pq,
        "hake_fillets_kg": fillets,
        "snoek_kg": 0,
        "horse_mackerel_kg": 0,
        "other_bycatch_kg": 0,
        **changes,
    }


def landing(name="A", matched=True, hake_kg=600, **dne):
    amounts = {f"dne_{kind}_kg": dne.get(kind, 0) for kind in DNE}
    return {"landing": name, "matched": matched, "hake_kg": hake_kg, **amounts}


def csv(rows, name):
    lines = [rows[0], *([row[column] for column in rows[0]] for row in rows)]
    text = "".join(",".join("" if c is None else str(c) for c in line) + "\n" for line in lines)
    return write(text, name)


def process(drags, landings=None):
    table = open_table(csv(landings, "landings.csv"), RAW_LIMITS) if landings else None
    return processed_days(open_table(csv(drags, "drags.csv"), RAW_LIMITS), table, quietly)[:3]


def kept(drags, landings=None):
    """Vessel 1's days, oldest first. Another vessel's day in 1999 keeps the table from emptying."""
    spare = {**drags[0], **drag(landing="Z", vessel=9, date=date(1999, 1, 1))}
    days, _, _ = process([*drags, spare, spare], landings and [*landings, landing("Z")])
    return days[days["vessel"].astype(int) == 1].sort_values("year")


def catches(drags, landings=None):
    return [approx(tuple(row)) for row in kept(drags, landings)[SIZES].to_numpy()]


def apart(*drags):
    """Each drag in a year of its own, so that it is a day that no quantile can remove."""
    return [{**each, "date": date(2001 + i, 5, 10)} for i, each in enumerate(drags)]


TWO = [drag(), drag()]
NO_HAKE = drag(0, 0, 0, snoek_kg=10)
LANDINGS = {  # drags, the landing, and each day's small, medium and large hake
    "1: one drag": ([drag()], landing(), []),
    "1: two drags": (TWO, landing(), [(200, 200, 200)]),
    "1: counted before other steps": ([drag(), drag(grid=900)], landing(), [(100, 100, 100)]),
    "2: nothing sized": ([NO_HAKE, NO_HAKE], landing(), []),
    "2: before PQ joins the large": ([NO_HAKE, drag(0, 0, 0, pq=50)], landing(), []),
    "2: a kilogram sized": ([NO_HAKE, drag(1, 0, 0)], landing(), [(1, 0, 0)]),
    "3: dne fillets": (TWO, landing(fillets=1), []),
    "4: dne PQ, no large": ([drag(large=0)] * 2, landing(pq=1), []),
    "4: drag PQ is not yet large": ([drag(large=0, pq=5)] * 2, landing(pq=1), []),
    "4: no dne PQ, no large": ([drag(large=0)] * 2, landing(), [(200, 200, 0)]),
    "4: dne PQ, some large": ([drag(large=0), drag(large=1)], landing(pq=9), [(200, 200, 10)]),
    "5: dne sized": (TWO, landing(sized=1), []),
    "6: no hake landed": ([NO_HAKE, drag()], landing(matched=False, hake_kg=0), []),
    "matched: hake_kg does not rescale": (TWO, landing(hake_kg=9000), [(200, 200, 200)]),
    # 100 + 40 × 100/400 + 50 = 160, and 300 + 40 × 300/400 = 330
    "7: dne PQ follows the large": (
        apart(drag(pq=50), drag(large=300)),
        landing(pq=40),
        [(100, 100, 160), (100, 100, 330)],
    ),
    # Large is 100 + 100 = 200 of 400 sized, so it takes half of the 80 ungraded.
    "7 before 9": (
        apart(drag(ungraded=80), drag(large=0)),
        landing(pq=100),
        [(120, 120, 240), (100, 100, 0)],
    ),
    # 60 + 40 on 1000 sized in the landing: a tenth more of everything
    "10: spreads the sum": (
        apart(drag(100, 200, 300), drag(400, 0, 0)),
        landing(ungraded=60, broken=40),
        [(110, 220, 330), (440, 0, 0)],
    ),
    # Step 9 makes the drags 600 and 300, and 90 on 900 is a tenth more.
    "9 before 10": (
        apart(drag(ungraded=300), drag()),
        landing(broken=90),
        [(220, 220, 220), (110, 110, 110)],
    ),
    "8 before 10": ([drag(), drag(0, 0, 0, ungraded=300)], landing(broken=30), [(110, 110, 110)]),
    # 60 on 600, of which the removed drag takes its half away
    "10 before 11": ([drag(), drag(grid=900)], landing(broken=60), [(110, 110, 110)]),
    "10 before 12": ([drag(), drag(effort_min=0)], landing(broken=60), [(110, 110, 110)]),
}


@pytest.mark.parametrize(("drags", "record", "expected"), LANDINGS.values(), ids=LANDINGS)
def test_landing_steps(drags, record, expected):
    assert catches(drags, [record]) == expected


DRAGS = {  # one day's drags, then its effort and its small, medium and large hake
    "a lone drag, with no landings": ([drag()], (60, 100, 100, 100)),
    "7: PQ is large": ([drag(pq=30)], (60, 100, 100, 130)),
    "8: ungraded alone": ([drag(), drag(0, 0, 0, ungraded=1)], (60, 100, 100, 100)),
    "8: ungraded, fillets": ([drag(), drag(0, 0, 0, ungraded=1, fillets=5)], (60, 100, 100, 100)),
    "8: a kilogram sized": ([drag(0, 1, 0, ungraded=50)], (60, 0, 51, 0)),
    "8: PQ counts as sized": ([drag(0, 0, 0, pq=10, ungraded=50)], (60, 0, 0, 60)),
    "9: 60 on 600": ([drag(100, 200, 300, ungraded=60)], (60, 110, 220, 330)),
    "9: by drag": ([drag(100, 0, 0, ungraded=50), drag(0, 100, 0)], (120, 150, 100, 0)),
    "9: 40 on 400 with PQ": ([drag(pq=100, ungraded=40)], (60, 110, 110, 220)),
    "fillets: 120 on 600": ([drag(100, 200, 300, fillets=120)], (60, 120, 240, 360)),
    "fillets and ungraded: 90 on 300": ([drag(fillets=60, ungraded=30)], (60, 130, 130, 130)),
    "11: grid 899": ([drag(), drag(grid=899)], (120, 200, 200, 200)),
    "11: grid 900": ([drag(), drag(grid=900)], (60, 100, 100, 100)),
    "12: a minute": ([drag(), drag(effort_min=1)], (61, 200, 200, 200)),
    "12: no effort": ([drag(), drag(effort_min=0)], (60, 100, 100, 100)),
    "12: negative effort": ([drag(), drag(effort_min=-5)], (60, 100, 100, 100)),
    "daily tally": ([drag(0, 0, 0), drag(0, 0, 0), drag(ungraded=30)], (180, 110, 110, 110)),
}


@pytest.mark.parametrize(("drags", "expected"), DRAGS.values(), ids=DRAGS)
def test_drag_steps(drags, expected):
    assert kept(drags)[["effort_min", *SIZES]].to_numpy().tolist() == [approx(expected)]


def test_a_daily_tally_keeps_its_effort_when_dne_is_spread():
    days = kept([drag(0, 0, 0), drag(0, 0, 0), drag()], [landing(pq=100, broken=40)])
    # Large becomes 200, and then 40 on 400 is a tenth more.
    assert days[["effort_min", *SIZES]].to_numpy().tolist() == [approx((180, 110, 110, 220))]


def donors(count, *sizes, **changes):
    """Matched drags that give a cell its size mix."""
    return [drag(*sizes, **{"landing": "M", "vessel": 2, **changes})] * count


def sized_by(pool, drags, record):
    """Vessel 1's catches, with vessel 3 tied for the year's highest CPUE on two days."""
    top = [drag(9000, landing="T", vessel=3, depth_m=50, date=date(2010, 1, d)) for d in (1, 2)]
    days = kept([*drags, *pool, *top], [record, landing("M"), landing("T")])
    return sorted(tuple(round(kg, 6) for kg in row) for row in days[SIZES].to_numpy().tolist())


HERE, NORTH = (10, 0, 0), (0, 10, 0)
WINTER = donors(5, 0, 0, 10, date=date(2010, 7, 1))
CELLS = {  # matched drags, and how 900 kg is split at 32.5°S, 350 m, in May 2010
    "five in the cell": (donors(5, *HERE) + donors(5, *NORTH, latitude=31.5), (900, 0, 0)),
    # 40 kg small and 50 kg medium
    "four pool over position": (
        donors(4, *HERE) + donors(5, *NORTH, latitude=31.5) + WINTER,
        (400, 500, 0),
    ),
    "five in the quarter": (
        donors(4, *HERE) + donors(1, *NORTH, latitude=31.5) + WINTER,
        (720, 180, 0),
    ),
    # 30 kg small, 10 kg medium and 50 kg large
    "four pool over quarter": (
        donors(3, *HERE) + donors(1, *NORTH, latitude=31.5) + WINTER,
        (300, 100, 500),
    ),
    # 40 kg small and 50 kg medium, not four drags to one
    "the mix is by mass": (donors(4, *HERE) + donors(1, 0, 50, 0), (400, 500, 0)),
    **{
        f"{column} {value} is {'inside' if inside else 'outside'}": (
            donors(5, *HERE) + donors(5, *NORTH, **{"vessel": 4, column: value}),
            (450, 450, 0) if inside else (900, 0, 0),
        )
        for column, value, inside in [
            ("depth_m", 300, False),
            ("depth_m", 301, True),
            ("depth_m", 400, True),
            ("depth_m", 401, False),
            ("latitude", 31.99, False),
            ("latitude", 32, True),
            ("latitude", 33, False),
            ("date", date(2010, 3, 31), False),
            ("date", date(2010, 4, 1), True),
            ("date", date(2010, 6, 30), True),
            ("date", date(2010, 7, 1), False),
            ("date", date(2011, 5, 10), False),
        ]
    },
    "the other coast is never pooled": (
        donors(4, *HERE) + donors(5, *NORTH, vessel=4, **SOUTH) + WINTER,
        (400, 0, 500),
    ),
}


@pytest.mark.parametrize(("pool", "expected"), CELLS.values(), ids=CELLS)
def test_an_unmatched_landing_takes_the_size_mix_of_its_cell(pool, expected):
    assert sized_by(pool, TWO, landing(matched=False, hake_kg=900)) == [expected]


def test_an_unmatched_landing_is_shared_by_all_the_hake_logged():
    # Logged 100 and 200 + 50 + 30 + 20 = 300, so 800 kg goes 200 and 600, each split 5:3:2.
    second = drag(0, 0, 200, ungraded=50, pq=30, fillets=20, date=date(2010, 5, 11))
    drags = [drag(0, 0, 0), drag(100, 0, 0), second]
    result = sized_by(donors(5, 5, 3, 2), drags, landing(matched=False, hake_kg=800))
    assert result == [(100, 60, 40), (300, 180, 120)]


def test_fillets_alone_take_the_size_mix_of_their_cell():
    # 200 kg split 5:3:2. The landing's other drag is in another depth class.
    drags = [drag(0, 0, 0, fillets=200), drag(0, 0, 7, depth_m=450)]
    assert sized_by(donors(5, 5, 3, 2), drags, landing()) == [(100, 60, 47)]


def varying(column, *values):
    return [drag(**{column: value}) for value in values]


DAYS = [  # a column, its value on each of the day's drags, and whether the day stays
    ("division", (1.6, 1.6, 2.1), True),
    ("division", (1.6,) * 4 + (2.1, 2.2), True),
    ("division", (1.6,) * 13 + (2.1,) * 7, False),
    ("division", (1.6, 2.1), False),
    ("division", (2.1, 2.2), False),
    ("target", ("hake", "hake", "monk"), True),
    ("target", ("hake",) * 13 + ("monk",) * 7, False),
    ("target", ("hake", "monk"), False),
    ("mesh_mm", (75, 110), True),
    ("depth_m", (0, 999, None), False),
    ("depth_m", (0, 999, 350), True),
]


@pytest.mark.parametrize(("column", "values", "stays"), DAYS)
def test_a_day_needs_a_division_a_target_and_a_depth(column, values, stays):
    drags = [{**each, "effort_min": 30} for each in varying(column, *values)]
    assert len(kept(drags)) == stays


@pytest.mark.parametrize(
    ("column", "values", "expected"),
    [
        ("division", (2.1, 2.2, 2.2), 2.2),
        ("mesh_mm", (75, 85, 85), 85),
        ("mesh_mm", (75, 75, 85, 85, 85), None),
        ("mesh_mm", (0, 110, 110), 110),
        ("depth_m", (300, 400, 0), 350),
        ("depth_m", (300, 400, 999), 350),
        ("depth_m", (300, 400, None), 350),
        ("depth_m", (1, 998), 499.5),
        ("latitude", (-32, -33), 32.5),
        ("snoek_kg", (5, 7), 12),
        ("horse_mackerel_kg", (5, 8), 13),
    ],
)
def test_the_value_a_day_takes(column, values, expected):
    found = kept(varying(column, *values))[column]
    assert found.isna().item() if expected is None else float(found.item()) == approx(expected)


def test_position_comes_from_the_dominant_division_and_the_rest_from_every_drag():
    drags = [
        drag(latitude=34, longitude=18, depth_m=300, effort_min=10),
        drag(latitude=35, longitude=19, depth_m=400, effort_min=200),
        drag(**SOUTH, depth_m=110, effort_min=90),
    ]
    columns = ["latitude", "longitude", "depth_m", "effort_min", "hake_small_kg", "is_south"]
    # Depth is (300 + 400 + 110) / 3, whatever the effort.
    assert kept(drags)[columns].to_numpy(float).tolist() == [approx((34.5, 18.5, 270, 300, 300, 0))]


@pytest.mark.parametrize(
    ("changes", "is_south"),
    [
        ({"division": 1.6}, False),
        ({"division": 2.1}, True),
        ({"division": 2.2}, True),
        ({"division": 2.1, "coast": "west"}, False),
        ({"division": 1.6, "coast": "south"}, True),
    ],
)
def test_the_coast_column_overrules_the_division(changes, is_south):
    days, _, warnings = process([drag(**changes)])
    assert days["is_south"].item() == is_south
    assert any("boundary" in str(each) for each in warnings) == ("coast" not in changes)


def test_only_the_companies_of_table_a2_stay():
    days, _, _ = process([drag(company=code, vessel=code) for code in range(1, 221)])
    assert len(reference.TABLE_A2) == 28 * 3 + 26
    assert set(days["vessel"].astype(int)) == reference.TABLE_A2


def test_vessels_from_500_go():
    days, _, _ = process(varying("vessel", 499, 500, 501))
    assert days["vessel"].astype(int).tolist() == [499]


@pytest.mark.parametrize("column", [None, *SIZES, *reference.BYCATCH])
def test_a_kilogram_of_anything_keeps_a_day(column):
    assert len(kept([drag(0, 0, 0, **({column: 1} if column else {}))])) == bool(column)


@pytest.mark.parametrize(
    ("place", "minutes", "stays"),
    [
        ({}, 1090, True),
        ({}, 1091, False),
        (SOUTH, 865, True),
        (SOUTH, 866, False),
        ({**SOUTH, "coast": "west"}, 866, True),
    ],
)
def test_the_longest_day(place, minutes, stays):
    assert len(kept([drag(effort_min=m, **place) for m in (500, minutes - 500)])) == stays


def ladder(count):
    return [drag(small=n) for n in range(1, count + 1)]


QUANTILES = {  # a day for each of vessels 1, 2, 3 and so on, and the vessels that go
    "two days: 1.99": (ladder(2), {2}),
    "101 days: exactly the 100th": (ladder(101), {101}),
    "102 days: 100.99": (ladder(102), {101, 102}),
    "a tie at the top": ([*ladder(3), drag(small=3)], set()),
    "rate, not catch": ([drag(), drag(small=200, effort_min=120)], {1}),
    "both coasts together": ([drag(1), drag(2), drag(3, **SOUTH), drag(4, **SOUTH)], {4}),
    "each year apart": ([*ladder(2), drag(900, date=date(2011, 1, 1))], {2}),
    "December keeps its year": ([*ladder(2), drag(900, date=date(2010, 12, 31))], {3}),
    # 10, 10, 10 against 4 + 4 + 4
    "by-catch is the total": (
        [drag(**{column: 10}) for column in reference.BYCATCH]
        + [drag(**dict.fromkeys(reference.BYCATCH, 4))],
        {4},
    ),
    "one day for each rule": ([drag(), drag(200), drag(snoek_kg=5)], {2, 3}),
    # Taken one after the other, the second quantile would remove vessel 2 as well.
    "both are taken first": ([drag(), drag(200, snoek_kg=5), drag(300, snoek_kg=9)], {3}),
    **{
        f"after the rule on {column}": ([*ladder(2), drag(90000, **{column: value})], {2, 3})
        for column, value in [("company", 4), ("target", "monk"), ("effort_min", 1091)]
    },
    # Counting the empty day would make it 102 days and remove the 100th too.
    "after the rule on zero catch": ([*ladder(101), drag(0, 0, 0)], {101, 102}),
}


@pytest.mark.parametrize(("drags", "gone"), QUANTILES.values(), ids=QUANTILES)
def test_the_99_percent_quantiles(drags, gone):
    days, _, _ = process([{**each, "vessel": n} for n, each in enumerate(drags, 1)])
    assert set(range(1, len(drags) + 1)) - set(days["vessel"].astype(int)) == gone


# Intercept plus 300 m of depth, for small, medium and large hake:
# west -3.8467 + 5.25, -6.7956 + 6.18, -6.9164 + 5.67
# south -6.2389 + 5.28, -6.4230 + 5.01, -6.5111 + 4.47
@pytest.mark.parametrize(
    ("column", "edges", "psi"),
    [
        ("latitude", (29, 29.999), (1.4033, -0.6156, -1.2464)),
        ("latitude", (30, 30.999), (1.8658, 0.0757, -0.8709)),
        ("latitude", (31, 31.999), (1.7905, 0.4694, -0.2770)),
        ("latitude", (32, 32.999), (1.7718, 0.5841, -0.1625)),
        ("latitude", (33, 33.999), (1.6369, 0.6423, -0.0873)),
        ("latitude", (34, 34.999), (1.3450, 0.2859, -0.3303)),
        ("latitude", (35, 36.5), (1.6309, 0.4487, -0.4580)),
        ("longitude", (20, 20.999), (-0.9589, -1.4130, -2.0411)),
        ("longitude", (21, 21.999), (0.4597, -0.0523, -1.0180)),
        ("longitude", (22, 22.999), (0.3256, -0.2508, -0.9761)),
        ("longitude", (23, 23.999), (1.5421, 0.6519, -0.4565)),
        ("longitude", (24, 24.999), (1.4582, 0.8176, -0.2337)),
        ("longitude", (25, 25.999), (1.1663, 0.2020, -0.6140)),
        ("longitude", (26, 27.5), (0.6494, -0.7541, -1.1436)),
    ],
)
def test_the_species_split_at_both_ends_of_each_bin(column, edges, psi):
    place = {"depth_m": 300, **(SOUTH if column == "longitude" else {})}
    rates = species_cpue(kept(apart(*(drag(60, 120, 240, **place | {column: e}) for e in edges))))
    paradoxus = sum(rate / (1 + exp(-each)) for rate, each in zip((1, 2, 4), psi, strict=True))
    assert list(rates["paradoxus"]) == approx([paradoxus] * 2)
    assert list(rates["capensis"]) == approx([7 - paradoxus] * 2)


def test_the_species_split_is_made_at_the_mean_of_the_day():
    drags = [drag(120, 0, 0, depth_m=200, latitude=30.5), drag(0, 0, 0, depth_m=400, latitude=31.5)]
    # 1 kg a minute of small hake at 300 m and 31°S
    assert list(species_cpue(kept(drags))["paradoxus"]) == approx([1 / (1 + exp(-1.7905))])


def test_a_mean_position_on_a_bin_edge_is_in_the_bin_above():
    for latitudes in [(30.7, 30.9, 31.4), (30.4, 31.2, 31.4), (30.6, 30.8, 31.6), (30.9, 31.1)]:
        drags = [drag(60, 0, 0, depth_m=300, latitude=each) for each in latitudes]
        assert list(species_cpue(kept(drags))["paradoxus"]) == approx([1 / (1 + exp(-1.7905))])


GROUNDS = [
    *(
        {"coast": "west", "latitude": latitude, "depth_m": depth}
        for latitude in (30, 32, 33.7, 35)
        for depth in (150, 250, 350, 450)
    ),
    *(
        {**SOUTH, "coast": "south", "division": division, "longitude": longitude, "depth_m": depth}
        for division, longitude in ((2.1, 21), (2.2, 24))
        for depth in (70, 150, 300)
    ),
]
DRAG_FAULTS = [
    *({"depth_m": depth} for depth in (0, 999, None)),
    *({"grid": 900}, {"effort_min": 0}, {"effort_min": 1000}, {"mesh_mm": 75}, {"target": "sole"}),
    *({"hake_ungraded_kg": 90}, {"hake_pq_kg": 70}, {"hake_fillets_kg": 50}, {"division": 2.1}),
    dict.fromkeys(SIZES, 0) | {"hake_ungraded_kg": 200},
]
TRIP_FAULTS = [  # changes to every drag, and to the landing
    *(({}, {kind: 150}) for kind in DNE),
    *((changes, {}) for changes in ({"company": 4}, {"vessel": 500}, {"depth_m": 0})),
    ({"target": "monk"}, {}),
    ({"hake_large_kg": 0}, {"pq": 40}),
    (dict.fromkeys(SIZES, 0), {}),
    ({}, {"matched": False, "hake_kg": 0}),
]


def logbooks(seed):
    """Three years of one-day and two-day trips to every ground, with faults of each kind."""
    rng = random.Random(seed)
    drags, landings = [], []

    def trip(start, ground, lengths, changes=None, record=None):
        name, vessel = f"L{len(landings)}", rng.randint(1, 6)
        landings.append(landing(name, **record or {}))
        rows = []
        for offset, length in enumerate(lengths):
            for _ in range(length):
                row = drag(*(rng.randint(20, 900) for _ in SIZES), **ground, landing=name)
                row |= {"vessel": vessel, "date": start + timedelta(offset)}
                row |= {column: rng.randint(0, 300) for column in reference.BYCATCH}
                row["effort_min"] = rng.randint(60, 200)
                row["depth_m"] += rng.uniform(-25, 25)
                row["latitude"] = -row["latitude"] + rng.uniform(-0.5, 0.5)
                row["longitude"] += rng.uniform(-0.9, 0.9)
                rows.append(row | (changes or {}))
        drags.extend(rows)
        return rows

    for year in (2010, 2011, 2012):
        starts = [date(year, 1, 1) + timedelta(2 * n) for n in range(182)]
        rng.shuffle(starts)
        for ground in GROUNDS * 3:
            trip(starts.pop(), ground, (3, 3))
        for fault in DRAG_FAULTS * 2:
            rng.choice(trip(starts.pop(), rng.choice(GROUNDS), (2, 3))).update(fault)
        for changes, record in TRIP_FAULTS * 2:
            trip(starts.pop(), rng.choice(GROUNDS), (2, 3), changes, record)
        # Whether a drag with no sized hake counts towards a cell's five is a matter of opinion,
        # so such drags stay out of the depth classes that the unmatched landings fish.
        for ground in rng.sample([each for each in GROUNDS if each["depth_m"] > 250], 6):
            trip(starts.pop(), ground, (2, 3), record={"matched": False, "hake_kg": 5000})
        trip(starts.pop(), GROUNDS[0], (3,))[0].update(dict.fromkeys(SIZES, 0))
        trip(starts.pop(), GROUNDS[1], (1,))
        trip(starts.pop(), GROUNDS[0], (1, 2))[0].update(
            dict.fromkeys([*SIZES, *reference.BYCATCH], 0)
        )
        trip(starts.pop(), GROUNDS[1], (3,))[0].update(
            dict.fromkeys(SIZES, 0) | {"hake_fillets_kg": 80}
        )
        trip(starts.pop(), GROUNDS[3], (2, 2))[0].update({"division": 2.2})
    return drags, landings


@pytest.mark.slow
@pytest.mark.parametrize("with_landings", [True, False])
def test_days_and_indices_agree_with_the_second_calculation(with_landings):
    drags, landings = logbooks(2018)
    landings = landings if with_landings else None
    expected = reference.days(drags, landings)
    days, _, _ = process(drags, landings)
    measures = ["effort_min", "depth_m", "latitude", "longitude", *SIZES, *reference.BYCATCH[:2]]
    found = days[["vessel", "year", "month", "is_south", *measures]].to_numpy(float).tolist()
    wanted = [
        [day["vessel"], day["date"].year, day["date"].month, day["coast"] == "south"]
        + [day[column] for column in measures]
        for day in expected
    ]
    assert sorted(found) == [approx(list(map(float, row)), rel=1e-8) for row in sorted(wanted)]

    table = tacbook.hake_cpue("drags.csv", "landings.csv" if landings else None).table
    table = table.set_index("year") if "year" in table else table
    assert table.to_dict("index") == {
        year: approx(row, rel=1e-8) for year, row in reference.index(expected).items()
    }
