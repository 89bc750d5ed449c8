"""Seeded, invented procedure files, each with a year file and its tables.

To save what a checkout gives for them, run this with that checkout's Python, in an empty folder:

    PYTHONPATH=TESTS python -m released.procedure_files OUT.json.xz
"""

import json
import lzma
import sys
from contextlib import chdir, suppress
from importlib import resources
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

import tacbook
from released import years
from released.years import STOCKS, Dice
from support.files import table_text, write
from support.years import BUILT_IN, TABLE_KEYS, year_file

WORDS = """round floor ceil significant mod interpolate lookup normal_quantile median sd
geometric_mean total by every stages stage dimensions where columns area species coast year season
spring autumn january initial held substantial n e tac_west previous_tac_west"""
NEW_NAMES = """catch b j0 j j_cpue j_survey calibrated_x vessel species coast total se area
catch_hake j_cpue_paradoxus paradoxus round spring"""

# Each $role is a name. Over the cases, every word takes every role that the release allowed it.
ROLES = Template("""title: the rule of many names
inputs:
  $input: {means: 'A ratio, {area} coast'}
  $carried: {means: 'TAC for {Y-1}', unit: UNIT, carried_from: $limit}
  $shares: {means: Shares, latest: 2}
  $late: {means: A late ratio, stage: june}
tables:
  $table:
    $column: {means: An index}
    $biomass: {means: A biomass, unit: UNIT}
    $coded: {means: The ground, codes: {west: 0, south: 1}}
parameters:
  $parameter: {means: A rate, value: 0.137}
  $cap: {means: A cap, value: 41.3, unit: UNIT}
readings:
  $reading: {means: when, says: Unclear., equations: [$equation], options: {spring: a, autumn: b}}
shapes:
  $bare: $input + $shares[Y-1] / 7 - $shares[Y-2] / 9
  $condition: count($coded == "west", Y-4, Y-1) > 1
  $shape1: {of: [$argument], formula: 0.1 + 1.07 * $argument}
  $shape2: {of: [u, v], formula: u + 3 * v}
  $shape3: {of: [u, v, w], formula: u * v + w / 11}
  $window: {of: [u, first, last], formula: 'highest(u, first, last) - lowest(u, first, last) / 3'}
equations:
  $yearly: {means: Each year, each_year: true, formula: $shape1($table.$column) * $parameter}
  $of1: {means: Of one, number: 1, of: {$own: $input}, formula: sqrt($own) + $bare}
  $of2: {means: Of two, of: {u: $input, v: 2}, formula: u / v, at_most: {by: 0.61}}
  $of3: {means: Of three, of: {u: 1, v: 2, w: $parameter}, formula: u - v * w}
  $equation:
    means: A multiplier for {species}
    cases:
      - {when: $reading == "autumn", label: '{season}', formula: '$window($column, Y-3, Y-1)'}
      - {when: $condition, label: held, formula: 'mean($yearly, Y-3, Y-1) + $column[Y-2] / 3'}
      - formula: $shape2($input, 0.01)
  $limit:
    means: TAC
    unit: UNIT
    formula: $parameter * mean($biomass, Y-3, Y-1) * $equation
    at_least: {'least, {area}': 0.7 * $carried}
    at_most: {every: $cap}
  calls: {means: Called, formula: '$of1(2.675) + $of2(0.3, 0.7) + $of3(3, 5, 0.5) + $of1 * $of2'}
  more: {means: More, formula: '$shape2($of3, 2) + $shape3(2, 3, 5) * $window($column, 2026, 2028)'}
  $revision: {means: Final TAC, unit: UNIT, formula: announced($limit) * (1 + $late)}
limits: {$limit: {}, calls: {}, more: {}, $revision: {revises: $limit}}
notes: {high: {when: $input > 1, note: 'It is {$input}, or {$shape1($input)}.'}}
""")
BARRED = {"year": ("column", "biomass", "coded", "section")}

OWN = Template("""title: the invented rule
inputs:
  previous_tac: {means: 'TAC for {Y-1}, {area}', unit: $unit, carried_from: $carried}
  share: {means: A share, latest: 3}
  recruits: {means: Recruits, stage: june, required: true}
  effort: {means: Effort, stage: january, open: {from: 0.5, to: 2}}
tables:
  data:
    index: {means: 'Index, {coast} coast', lag: 0}
    cpue: {means: CPUE, lag: 2}
    survey: {means: Survey, unit: $unit}
    ship: {means: Ship, codes: {old: 0, new: 1, hired: 1}}
parameters: {cap: {means: Cap, value: 43.7, unit: $unit}$shadow}
readings:
  base: {means: the base, says: Unclear., equations: [tac], options: {last: a, surveyed: b}}
shapes:
  back: {of: [x, n], formula: 'mean(x, Y-n, Y-1)'}
  before: {of: [x, year], formula: 'x[year-1]'}
  scaled: {of: [x], cases: [{when: ship == "new", label: new, formula: 1.2 * x}, {formula: x}]}
equations:
  level: {means: Level, each_year: {from: 2027, before: index}, formula: scaled(index)}
  signal: {means: Signal, number: 1, formula: '$signal'}
  tac:
    means: TAC for {area}
    number: 2
    unit: $unit
    cases:
      - {when: signal < 0.83, label: 'low {area}', formula: 0.6 * previous_tac * signal}
      - {when: base == "surveyed", formula: '0.13 * mean(if_given(survey), Y-3, Y-1) * signal'}
      - {formula: previous_tac * signal, at_most: {largest increase: 1.15 * previous_tac}}
    at_least: {minimum: 11.3}
    at_most: {cap: cap, effort: 95 * effort}
  tac_west: {means: Western TAC, unit: $unit, formula: 'tac * share[Y-1]'}
  later_west: {means: Western TAC, unit: $unit, formula: 'announced(final) * share[Y-3]'}
  final: {means: Final TAC, unit: $unit, $final}
  bycatch: {means: Bycatch, unit: $unit, formula: 0.1 * final / recruits}
limits:
  tac:
  tac_west: {stage: january, needs: share, against: none, in_june: $in_june}
  final: {revises: tac$start}
  bycatch: {stage: june}
requirements:
  positive: {for_each: {area: [index, cpue]}, holds: 'sum(if_given({area}), 2021, Y-2) > 0'}
  named: {each_year: {from: Y-2, to: Y-1}, when: given(survey), holds: given(ship)}
notes: {late: {stage: june, for_each: {season: [tac, final]}, note: 'It is {{season}}.'}}
""")
SIGNALS = """mean(index, Y-2, Y) / mean(cpue, 2021, 2024)
exp(slope(ln(index), Y-5, Y-1)) * sum(cpue, Y-4, Y-2) / 3
lowest(if_given(survey), Y-4, Y-1) / highest(if_given(survey), 2021, 2023) + 0.3
weighted_mean(1 * index[Y], 0.5 * if_given(survey[Y-1] / 200), 2 * cpue[2022])
mean(level, Y-5, Y-1) / level[2024]
sum((year - Y + 5) * index, Y-4, Y-1) / 10 + count(year > 2027 and given(survey), 2025, Y-1) / 50
back(index, 3) / back(level, 5)
before(index, Y) / before(cpue, 2025) * e^(-0.1^2)
max(index[Y-1] as "{area} index", cpue[Y-2] as "total", abs(1 - 2^3^0.5 / 2))
mean(index / mean(index, 2021, 2023), Y-3, Y-1) × mean(index[Y-1] + cpue, Y-3, Y-2) / 2"""
FINALS = """formula: tac * recruits, at_least: {announced: announced(tac)}
cases: [{when: decided(tac), label: decided, formula: announced(tac)}, {formula: tac + recruits}]
cases: [{when: 'decision.finding == "exceptional"', formula: tac / 2}, {formula: tac * recruits}]"""

# Each line is a file that extends the procedure, with | for a line break.
EDITS = {
    "omp08": """equations: {gamma: {formula: 0.15}, sardine_tac: {at_most: {total: 181}}}
equations: {sardine_floor_base: {formula: 99, number: B.1}}|evidence: [sardine_floor_base]
requirements: {Exceptional Circumstances threshold: {holds: '{species}_biomass > 420'}}
requirements: {Exceptional Circumstances threshold: {for_each: {species: [anchovy]}}}
notes: {no smoothing: none}|limits: [anchovy_initial_tac, sardine_tac, gamma]""",
    "omp14": """shapes: {largest_final_tac: {formula: 1.2 * sardine_tac}}
equations: {most: {means: M, unit: kt, formula: largest_final_tac}}|evidence: [most]
shapes: {june_maximum_tac: {formula: 287}, surviving_adults: {formula: anchovy_biomass / 21}}
shapes: {announced_sardine_tac: {formula: announced(sardine_tac)}, recruits_to_be_caught: 17.3}
shapes: {taper: {formula: TAC_before * ratio * (1 - x)}}
inputs: {survey_ratio: {means: Ratio, stage: june}, commercial_ratio: {allowed: 0 to 1}}
notes: {TAB falls: none, 'initial above full, in June': {when: sardine_final_tac > 1}}
requirements: {the logistic curve rises: b50 < 2 * b95}|readings: {omega is sigma: none}
inputs: {sardine_biomass: {stage: january}, sardine_recruits_bn: {required: true}}
equations: {sardine_tac_unconstrained: {formula: beta * B + 5}}""",
    "anchovy2021": """parameters: {critical_biomass: {value: 685}}
parameters: {critical_biomass: {open: {from: 640, to: 660}}}
equations: {anchovy_initial_tac_unconstrained: {formula: alpha * B / 6}}
equations: {anchovy_initial_tac_before: {at_most: {a: 150}}}|evidence: [anchovy_initial_tac_before]
requirements: {the stable TAC is not above the maximum: anchovy_biomass > 300}""",
    "hake2018": """shapes: {is_fixed: Y == 2022}
shapes: {calibrated: {formula: 1.1 * estimate}, is_calibrated: {formula: given(estimate)}}
shapes: {calibrated: {of: [species, coast], formula: species * (1 + coast / 3)}}
tables: {surveys: {vessel_west: {codes: {Africana: 0, commercial: 1, Andromeda: 0}}}}
tables: {surveys: {vessel_south: {codes: {Africana: 1, commercial: 1, Andromeda: 2}}}}
tables: {surveys: {paradoxus_west_se: {means: SE}, capensis_south_se: {error_of: capensis_west}}}
tables: {capensis_share: {west: {lag: 0}, coast: {means: C}, species: {means: S}}}
tables: {surveys: {vessel: {means: V}, area: {means: A}, paradoxus_east: {means: E, unit: kt}}}
requirements: {stated if there was a survey: {holds: 'surveys.{species}_{coast} > 1'}}
requirements: {CPUE baseline above zero: {holds: 'cpue.{species}_{coast}[2010] > 1'}}
requirements: {CPUE baseline above zero: {holds: 'cpue.{species}_{coast}[2010] > 100'}}
requirements: {survey baseline above zero: {for_each: {species: [capensis], coast: [west]}}}
requirements: {a survey in the baseline: {when: Y > 2030}, the thresholds are in order: 1 < 2}
requirements: {own: {for_each: {species: [capensis]}, holds: 'j_{species} > -1'}}
notes: {survey dropped: none, survey missed: {note: 'M. {species}, {coast}: {j_{species}}.'}}
notes: {short baseline: {when: 'j0_{species} > 0'}, survey calibrated: none}
notes: {own: {for_each: {coast: [east], area: [a, b]}, note: 'The {coast} coast, {area}.'}}
readings: {the windows: none, missed surveys: {equations: [j_survey_capensis_west]}}
equations: {catch_capensis: {label: '{species}', means: '{coast}', at_most: {'{coast}': 19}}}
equations: {calibrated_capensis_west: {each_year: {from: 2021, before: surveys.capensis_south}}}
parameters: {b_paradoxus: {value: 71}, j0_capensis: {open: {from: 0.24, to: 0.2401}}}
limits: [tac, catch_paradoxus, catch_capensis]|evidence: [j_cpue_capensis_west]""",
    "horse_mackerel2014": """shapes: {uses_survey: w < 0}
tables: {series: {cpue: {lag: 1}}}|equations: {cpue_index: {formula: 'cpue[Y-1] / cpue[2005]'}}
equations: {bycatch_latest: {formula: 'mean(bycatch, Y-3, Y-1)'}, pucl: {at_most: {total: 9100}}}
requirements: {CPUE baseline above zero: {holds: 'cpue[2003] > 1'}}|notes: {survey missing: none}
equations: {midwater_tac: {formula: previous_tac / (w - w)}}""",
}
JUNE_STEPS = """sardine_final_tac anchovy_final_tac small_sardine_tab_anchovy_final lambda r
anchovy_recruits_november anchovy_final_tac_unconstrained anchovy_final_tac_before anchovy_tac_after
anchovy_projected_biomass anchovy_projected_recruit_biomass"""
HAKE_STEPS = [
    *(f"{name}_{species}" for name in ("catch", "j") for species in ("paradoxus", "capensis")),
    *(f"{name}_{stock}" for name in ("j_cpue", "j_survey") for stock in STOCKS),
]
STOCK_EDITS = (
    "equations: {calibrated_STOCK: {formula: 0.9 * surveys.STOCK}}",
    "tables: {cpue: {STOCK: {lag: 1}}, surveys: {STOCK: {lag: 0}}}|equations: {j_cpue_STOCK: "
    "{formula: 'cpue.STOCK[Y-1] / 9 + count(given(surveys.STOCK), Y, Y) / 7'}}",
)
RETUNED = dict.fromkeys(BUILT_IN, "alpha: {value: 0.77}, q: {value: 283}") | {
    "hake2018": "b_capensis: {value: 41.7}, j0_paradoxus: {value: 0.21}",
    "horse_mackerel2014": "w: {value: 0.6}, three_year_pucl: {value: 17300}",
}
ADDITION = Template("""parameters: {$a: {means: New, value: 1.37}}|evidence: [extra]
shapes: {$b: {of: [u], formula: u / 3}}
equations: {$c: {means: New, formula: 2 * $a}, extra: {means: Extra, formula: $b($c)}}""")


def files_of(rule, year, section, tables, name="stock"):
    """``tables`` has each table's rows, as {year: {column: value}}."""
    section = {"procedure": "rule.yml", **section, **{key: f"{key}.csv" for key in tables}}
    files = {f"{key}.csv": table_text(rows) for key, rows in tables.items()}
    return {"rule.yml": rule, "year.yml": json.dumps({"year": year, name: section}), **files}


def named_by(words, dice):
    """``words`` has a word for some of the roles."""
    allowed = {role: word for role, word in words.items() if role not in BARRED.get(word, ())}
    n = {role: allowed.get(role, f"my_{role}") for role in [*ROLES.get_identifiers(), "section"]}
    unit = dice.choice(("t", "kt"))
    section = {
        n["input"]: dice.number(0.6, 1.4),
        f"{n['carried']}_{unit}": dice.number(20, 45),
        n["shares"]: [dice.number(0, 1), dice.number(0, 1)],
        "readings": {n["reading"]: dice.choice(("spring", "spring", "autumn"))},
        "june": {n["late"]: dice.number(0, 0.3)},
        **dice.choice(({}, {"parameters": {n["parameter"]: 0.171, f"{n['cap']}_{unit}": 37.9}})),
    }
    rows = {
        year: {n["column"]: dice.number(0.7, 1.5), f"{n['biomass']}_{unit}": dice.number(150, 300)}
        | {n["coded"]: dice.choice(("west", "south"))}
        for year in range(2026, 2031)
    }
    rule = ROLES.substitute(n).replace("UNIT", unit)
    return files_of(rule, 2031, section, {n["table"]: rows}, n["section"])


def own(signal, dice):
    unit, typed = dice.choices(("t", "kt"), k=2)
    scale = 1000 ** ((unit == "kt") - (typed == "kt"))

    def mass(name, low, high):
        return {f"{name}_{typed}": float(f"{dice.number(low, high) * scale:.5g}")}

    def decision(limit):
        entry = {"exceptional_circumstances": dice.chance(0.5), "reason": "Test"}
        return {"decision": entry | {"limits": mass(limit, 15, 40)}} if dice.chance(0.45) else {}

    section = mass("previous_tac", 12, 45) | decision("tac")
    section |= dice.with_gaps({"share": [dice.number(0, 1) for _ in range(3)]}, 0.25)
    section |= dice.with_gaps({"effort": 0.31, "readings": {"base": "surveyed"}}, 0.7)
    if dice.chance(0.7):
        section["june"] = {"recruits": dice.number(0.6, 1.5), **decision("final")}
    rows = {  # no column is declared for the area or the season
        year: {"area": dice.choice(("west", "south")), "season": f"{year}/{year % 100 + 1}"}
        | {"index": dice.number(0.7, 1.4), "cpue": dice.number(0.7, 1.4)}
        | dice.with_gaps(mass("survey", 150, 300), 0.2)
        | {"ship": dice.choice(("old", "new", "hired"))}
        for year in range(2021, 2033)
    }
    rule = OWN.substitute(
        unit=unit,
        signal=signal,
        shadow=dice.choice(("", ", e: {means: E, value: 3}, year: {means: Base, value: 2028}")),
        final=dice.choice(FINALS.splitlines()),
        carried=dice.choice(("tac", "final, initial_from: tac")),
        in_june=dice.choice(("none", "later_west")),
        start=dice.choice(("", ", starts_from: 0.9 * announced(tac)")),
    )
    return rule, dice.choice((2030, 2031, 2032)), section, {"data": rows}


def spoilt(signal, dice):
    """A year of one's own rule for each kind of bad data."""
    rule, year, section, tables = own(signal, dice)
    yield rule, year, {k: v for k, v in section.items() if "previous" not in k}, tables
    yield from ((rule, year, section | {"june": june}, tables) for june in ({"recruits": 0}, {}))
    for cells in ({"cpue": 0}, {"index": None}, {"ship": None}):
        yield rule, year, section, {"data": {y: row | cells for y, row in tables["data"].items()}}


def good_year(procedure, dice, june):
    """One that the built-in procedure accepts, and in which hake's TAC is not fixed."""
    while True:
        year, section = getattr(years, procedure)(dice)
        if year in (2019, 2020) or (procedure == "omp14" and ("june" in section) != june):
            continue
        with suppress(tacbook.InputError):
            tacbook.calculate(year_file(procedure, section, year))
            return year, section, {key: section.pop(key) for key in TABLE_KEYS if key in section}


def extending(procedure, edit, dice, june=True):
    year, section, tables = good_year(procedure, dice, june)
    rule = edit.replace("|", "\n") + "\n"
    if dice.chance(0.8):
        return files_of(f"extends: {procedure}\n{rule}", year, section, tables)
    last = f"extends: parent.yml\nparameters: {{{RETUNED[procedure]}}}\n"
    return files_of(last, year, section, tables) | {"parent.yml": f"extends: {procedure}\n{rule}"}


def edits():
    for procedure in BUILT_IN:
        lines = [*EDITS[procedure].splitlines(), f"parameters: {{{RETUNED[procedure]}}}"]
        yield from ((procedure, line) for line in lines)
    for name in JUNE_STEPS.split():
        yield "omp14", f"equations: {{{name}: {{formula: 311 * survey_ratio}}}}|evidence: [{name}]"
    for name in HAKE_STEPS:
        yield "hake2018", f"equations: {{{name}: {{formula: 'cpue.capensis_west[Y-2] / 9'}}}}"
    for start in range(4):
        bounded = [f"{name}: {{number: 9, at_most: {{most: 0.57}}}}" for name in HAKE_STEPS]
        yield "hake2018", f"equations: {{{', '.join(bounded[start::4])}}}"
    for stock in STOCKS:
        yield from (("hake2018", edit.replace("STOCK", stock)) for edit in STOCK_EDITS)
    names = NEW_NAMES.split()
    for at, name in enumerate(names):
        addition = ADDITION.substitute(a=name, b=names[at - 6], c=names[at - 12])
        yield from ((each, addition) for each in dict.fromkeys(("hake2018", BUILT_IN[at % 5])))


def cases():
    """Each is its kind and its files' texts."""
    words, roles = WORDS.split(), [*ROLES.get_identifiers(), "section"]
    for number, word in enumerate(words):
        turned = words[number:] + words[:number]
        yield "words", named_by(dict(zip(roles, turned, strict=False)), Dice(word))
        yield "words", named_by({Dice(word).choice(roles): word}, Dice(number))
    for number, signal in enumerate(SIGNALS.splitlines() * 6):
        yield "own", files_of(*own(signal, Dice(f"own {number}")))
    for signal in SIGNALS.splitlines()[:2]:
        yield from (("bad data", files_of(*each)) for each in spoilt(signal, Dice(signal)))
    for procedure, edit in edits():
        yield f"extends {procedure}", extending(procedure, edit, Dice(edit))
    for edit in EDITS["omp14"].splitlines():
        yield "extends omp14", extending("omp14", edit, Dice(edit), june=False)
    for number, name in enumerate(BUILT_IN * 4):
        text = (resources.files("tacbook") / f"omps/{name}/{name}.yml").read_text("utf-8")
        yield "copies", files_of(text, *good_year(name, Dice(f"copy {number}"), june=number > 5))


def findings(files):
    """What a program can see. Raises InputError if the procedure file itself is refused."""
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in files.items():
            write(text, name)
        try:
            (results,) = tacbook.calculate("year.yml").to_dict()["procedures"].values()
        except tacbook.InputError as error:
            tacbook.check_procedure("rule.yml")
            return {"refused": str(error)}
    return {
        "limits": results["limits"],
        "values": {each["id"]: each["value"] for each in results["steps"]},
        "steps": {s["id"]: [s["unit"], s["equation"], s["applied"]] for s in results["steps"]},
        "inputs": sorted(results["inputs"]),
        "parameters": sorted(results["parameters"]),
        "decision": results.get("decision"),
    }


if __name__ == "__main__":
    saved = []
    for kind, files in cases():
        try:
            saved.append({"kind": kind, "files": files, "found": findings(files)})
        except tacbook.InputError as error:
            print(f"Left out, from {kind}: {error}")
    Path(sys.argv[1]).write_bytes(lzma.compress(json.dumps(saved).encode(), preset=9))
