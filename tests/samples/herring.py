"""An invented procedure and its years, for tests to change."""

from pathlib import Path

import tacbook
from support.files import write

RULE = r"""title: the herring rule
reference: An invented rule.
inputs:
  previous_tac: {symbol: 'TAC_{y-1}', means: 'Herring TAC for {Y-1}', unit: kt, carried_from: tac}
tables:
  surveys:
    biomass: {symbol: B, means: Survey biomass, unit: kt}
parameters:
  rate: {symbol: h, means: Harvest rate, value: 0.1, source: Table 1}
  threshold: {symbol: 'B_{lim}', means: Biomass threshold, value: 500, unit: kt, source: Table 1}
  cap: {symbol: 'c_{max}', means: Maximum TAC, value: 150, unit: kt, source: Table 1}
equations:
  recent:
    number: 1
    symbol: \bar{B}_y
    means: Mean of three surveys
    unit: kt
    formula: mean(biomass, Y-3, Y-1)
  tac:
    number: 2
    symbol: TAC_y
    means: Herring TAC
    unit: kt
    cases:
      - when: recent < threshold
        label: tapered
        formula: rate * recent * (recent / threshold)^2
      - formula: rate * recent
        at_least: {largest decrease: 0.8 * previous_tac}
        at_most: {maximum TAC: cap}
limits: [tac]
"""
SURVEYS = "year,biomass_t\n2028,700000\n2029,820000\n2030,580000\n2031,1000000\n"


def herring_year(year=2031, previous=90_000, procedure="herring.yml", folder=".", more=""):
    """The mean of three surveys is 700 000 t for 2031, and 800 000 t for 2032."""
    if not Path(folder, "herring.yml").exists():
        write(RULE, Path(folder, "herring.yml"))
    write(SURVEYS, Path(folder, "surveys.csv"))
    section = f"  procedure: {procedure}\n  previous_tac_t: {previous}\n  surveys: surveys.csv\n"
    text = f"year: {year}\nstatus: illustrative\nherring:\n{section}{more}"
    return write(text, Path(folder, f"{year}.yml"))


def tac(path):
    return tacbook.calculate(path).limits["herring"]["tac"]
