"""Invented rules and years for kingklip, for tests of what passes from one year to the next."""

import json
from pathlib import Path

from support.files import write

# A biomass of 40 000 t gives a TAC of 8 000 t, of which 1 600 t is for longlines.
YEARLY = """title: the kingklip rule
inputs:
  previous_tac: {means: 'TAC for {Y-1}', unit: t, carried_from: tac}
  biomass: {means: Survey biomass, unit: t}
parameters:
  rate: {means: Harvest rate, value: 0.2}
  share: {means: Longline share, value: 0.2}
readings:
  survey:
    means: how much of the survey counts
    says: The paper does not say.
    equations: [tac]
    options: {whole: all of it, half: half of it}
equations:
  tac:
    means: TAC
    unit: t
    cases:
      - {when: survey == "half", formula: rate * biomass / 2}
      - formula: rate * biomass + 0 * previous_tac
  longline: {means: Longline limit, unit: t, formula: share * tac}
limits: [tac, longline]
"""
HELD = YEARLY + "every: {years: 3, from: 2041}\n"

# A biomass of 40 000 t and 100 000 t of recruits give 4 000 t at first, and 5 000 t in spring.
STAGED = """title: the staged rule
stages: {spring: {means: the spring revision}}
inputs:
  previous_tac: {means: 'Final TAC for {Y-1}', unit: t, carried_from: final, initial_from: first}
  biomass: {means: Survey biomass, unit: t}
  recruits: {means: Recruits, unit: t, stage: spring}
equations:
  first: {means: Initial TAC, unit: t, formula: 0.1 * biomass + 0 * previous_tac}
  final: {means: Final TAC, unit: t, formula: announced(first) + 0.01 * recruits}
limits: {first: {}, final: {revises: first}}
"""
SURVEY = {"previous_tac_t": 7000, "biomass_t": 40_000}
SPRING = {"spring": {"recruits_t": 100_000}}


def rule(text, name="rule.yml"):
    return write(text, f"params/{name}")


def decided(**limits):
    typed = {f"{name}_t": value for name, value in limits.items()}
    return {"decision": {"exceptional_circumstances": True, "reason": "Invented", "limits": typed}}


def year_of(year, sections, series="", **top):
    sections = {name: {"procedure": "rule.yml", **keys} for name, keys in sections.items()}
    content = {"year": year, "status": "illustrative", **top, **sections}
    name = f"{series}-{year}" if series else year
    return write(json.dumps(content, indent=2), f"params/{name}.yml")


def kingklip(year, keys=None, series="", **top):
    return year_of(year, {"kingklip": keys or {}}, series, **top)


def filled_in(path, value):
    """A file from new, with this value wherever one is due."""
    return write(Path(path).read_text("utf-8").replace(": TODO", f": {value}"), path)
