"""The hake TAC: equations 1, 2 and 7, the cap and the fixed years."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from tacbook.equations import KILOTONNES, Step, bounded, cases, labelled, ordered, when
from tacbook.rules.definition import Limit, Reading, Rule, below, not_above
from tacbook.rules.hake2018 import indices
from tacbook.rules.hake2018 import quantities as q
from tacbook.rules.hake2018.indices import Index
from tacbook.rules.hake2018.quantities import Species
from tacbook.rules.section import Section

LARGEST_DECREASE = "largest decrease"
LARGEST_INCREASE = "largest increase"
CAP = "cap"
FIXED = "fixed"
_TAC = "TAC_{y+1}"


@dataclass(frozen=True, kw_only=True)
class HakeRule(Rule):
    is_fixed: bool
    indices: Mapping[Species, list[Index]]
    j: Mapping[Species, Step]
    unconstrained: Step
    decrease: Step
    constrained: Step
    tac: Step

    @property
    def every_index(self) -> list[Index]:
        return [index for terms in self.indices.values() for index in terms]


def is_below(index: float, threshold: float) -> bool:
    """Rounded, so that binary noise cannot flag an index that is on the threshold."""
    return round(index, 12) < threshold


def _intended_catch(species: Species, j: Step) -> Step:
    return Step(
        f"catch_{species.name}",
        f"C_{{y+1}}^{{{species.tag}}}",
        f"Intended catch of {species.latin}",
        KILOTONNES,
        species.b * (j - species.j0),
        number="2",
    )


def _largest_decrease(j: Step) -> Step:
    upper, lower, x, usual = (
        q.upper_threshold,
        q.lower_threshold,
        q.largest_decrease,
        q.usual_decrease,
    )
    return Step(
        "largest_decrease",
        "MaxDecr_{y}",
        "Largest decrease allowed",
        q.PER_CENT,
        cases(
            when(j >= upper, usual, "index not low"),
            when(
                ordered(lower, "<=", j, "<", upper),
                x + (usual - x) * ((j - lower) / (upper - lower)),
                "index between the thresholds",
            ),
            when(j < lower, x, "index below both thresholds"),
        ),
        number="7",
    )


def rule_for(section: Section) -> HakeRule:
    y, is_fixed = section.year - 1, section.year in q.FIXED_YEARS
    terms = {species: indices.indices(species, section) for species in q.SPECIES}
    every_index = [index for each in terms.values() for index in each]
    j = {species: indices.species_index(species, terms[species]) for species in q.SPECIES}
    paradoxus, capensis = (_intended_catch(species, j[species]) for species in q.SPECIES)
    unconstrained = Step(
        "tac_unconstrained",
        _TAC,
        "TAC before constraints",
        KILOTONNES,
        paradoxus + capensis,
        number="1",
    )
    decrease = _largest_decrease(j[q.PARADOXUS])
    constrained = Step(
        "tac_constrained",
        _TAC,
        "TAC within the limits on change",
        KILOTONNES,
        bounded(
            unconstrained,
            labelled((1 - decrease / 100) * q.previous_tac, LARGEST_DECREASE),
            labelled((1 + q.largest_increase / 100) * q.previous_tac, LARGEST_INCREASE),
        ),
    )
    capped = bounded(constrained, upper=labelled(q.cap, CAP))
    tac = Step(
        "tac", _TAC, "Hake TAC", KILOTONNES, labelled(q.fixed_tac, FIXED) if is_fixed else capped
    )

    requirements = [
        below(q.lower_threshold, q.upper_threshold),
        not_above(q.usual_decrease, q.largest_decrease),
        *indices.vessel_requirements(y),
    ]
    evidence = [index.step for index in every_index]
    requirements += map(indices.nonzero_baseline, every_index)
    if not is_fixed:
        requirements += [indices.surveyed_baseline(each) for each in every_index if each.is_survey]
    for species in q.SPECIES:  # a column left out is not three surveys missed
        if all(index.series.id in section.columns for index in terms[species]):
            evidence.append(j[species])
    return HakeRule(
        steps=(
            *(unconstrained, paradoxus, capensis, *j.values()),
            *(index.step for index in every_index),
            *(step for index in every_index for step in index.calibrations),
            *(decrease, constrained, tac),
        ),
        limits=(Limit(tac, q.previous_tac),),
        requirements=tuple(requirements),
        readings=tuple(_readings(every_index, j, (paradoxus, capensis), decrease, tac)),
        evidence=tuple(evidence) if is_fixed else (),
        is_fixed=is_fixed,
        indices=terms,
        j=j,
        unconstrained=unconstrained,
        decrease=decrease,
        constrained=constrained,
        tac=tac,
    )


def _readings(
    every_index: list[Index],
    j: Mapping[Species, Step],
    catches: tuple[Step, ...],
    decrease: Step,
    tac: Step,
) -> Iterator[Reading]:
    surveys = tuple(index.step for index in every_index if index.is_survey)
    yield Reading(
        "For the TAC of a year, y is the year before. Each window is fixed, and does not slide "
        "back over a gap.",
        tuple(index.step for index in every_index),
    )
    yield Reading(
        "Equation 6 is the mean of the surveys present in the window over the mean of those "
        "present in the baseline. With none missing, that is the ratio of sums as printed.",
        surveys,
    )
    yield Reading(
        "The surveys are the west coast summer and south coast autumn series. From "
        f"{q.CALIBRATED_FROM} on, and not before, every vessel but the Africana is calibrated.",
        surveys,
    )
    yield Reading(
        "A survey with no value in its window is dropped, and the divisor becomes the sum of the "
        "weights that remain.",
        tuple(j.values()),
    )
    yield Reading(
        "Equation 2 has no floor. The limits on change apply to the total, and the cap comes last.",
        catches,
    )
    yield Reading(
        "The first inequality of equation 7 is printed the wrong way round, and is read as ≥.",
        (decrease,),
    )
    yield Reading(
        "Table E1's “five-year running averages” cannot be settled from the text, so both the "
        "single year and the five-year mean are set against its bounds. “Table E3” is Table E2.",
        (tac,),
    )
