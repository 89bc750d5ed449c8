"""How OMP-14's unclear passages are read."""

from collections.abc import Iterator

from tacbook.equations import Step
from tacbook.rules.definition import OpenReading, Reading
from tacbook.rules.omp14 import january, june_anchovy
from tacbook.rules.omp14.june_anchovy import AnchovyRevision
from tacbook.rules.omp14.june_sardine import SardineRevision

PROJECTION_CATCH = OpenReading(
    "projection_catch",
    "OMP.20 and OMP.22 use a “TAC after” that the document never defines.",
    {
        "before": "the “TAC before” that it defines just above them",
        "constrained": "the output of OMP.13",
    },
)
JUNE_SMOOTHING = OpenReading(
    "june_smoothing",
    "OMP.15 does not say how its two TACs are to be had at another projected biomass.",
    {
        "end_points": "each TAC at the recruitment that OMP.22 gives for its end of the zone, "
        "with the catch held at this year's value",
        "actual_inputs": "both TACs at the observed recruitment",
    },
)
SMALL_TAB_BASE = OpenReading(
    "small_tab_base",
    "OMP.5 does not say which sardine TAC it applies to when only a part is given in January.",
    {"full": "the full TAC", "initial": "the part given in January"},
)
OPEN_READINGS = (PROJECTION_CATCH, JUNE_SMOOTHING, SMALL_TAB_BASE)


def _open(reading: OpenReading, *steps: Step) -> Reading:
    return Reading(reading.question, steps, reading)


def january_readings(directed_tab: Step) -> Iterator[Reading]:
    yield _open(SMALL_TAB_BASE, directed_tab)
    yield Reading(
        "ω is the value that Table 1 lists as σ, and “Table A.1” is Table 1.", (directed_tab,)
    )
    yield Reading(
        "Last year's TAC is its final TAC, for both species.",
        (
            january.sardine_constrained,
            january.sardine_top,
            january.anchovy_constrained,
            january.anchovy_top,
        ),
    )
    yield Reading(
        "The sardine TAC is smoothed from OMP.18 at the threshold, with average recruitment, to "
        "OMP.2 at the top of the zone. The buffer rule then applies to the smoothed TAC.",
        (january.sardine_smoothed,),
    )
    yield Reading(
        "The anchovy TAC is smoothed from OMP.19 at the threshold to OMP.4 at the top of the "
        "zone, whether or not a constraint binds.",
        (january.anchovy_smoothed,),
    )
    yield Reading(
        "Below the threshold, the full sardine TAC is twice the initial one. Where the biomass "
        "ratio equals x, both cases of OMP.17 give zero.",
        (january.sardine_tapered,),
    )
    yield Reading(
        "OMP.19 is garbled in the copy used. It is read as the taper of OMP.17, without the half.",
        (january.anchovy_tapered, january.anchovy_bottom),
    )
    yield Reading(
        "The spatial rule allows ten percentage points either side of the two surveys' mean, "
        "within none and all of the catch. In tonnes, it is applied to the full sardine TAC.",
        january.WEST_SHARES,
    )


def june_readings(sardine: SardineRevision, anchovy: AnchovyRevision) -> Iterator[Reading]:
    yield _open(PROJECTION_CATCH, anchovy.after)
    yield _open(JUNE_SMOOTHING, anchovy.smoothed)
    yield Reading(
        "June starts from the TACs announced in January, which are the working group's where it "
        "departed from the procedure. It does not revise the TAB of OMP.5.",
        (anchovy.tab,),
    )
    yield Reading(
        "Sardine recruitment is needed only below the top of the buffer zone. From there up, the "
        "final sardine TAC is January's.",
        (sardine.tac,),
    )
    yield Reading(
        "The final sardine TAC jumps at the threshold, where OMP.18 hands over to OMP.11. The "
        "jump is kept.",
        (sardine.buffered, sardine.exceptional),
    )
    yield Reading(
        "OMP.14 is followed where the prose differs from it: the observed ratio applies to the "
        "increase in the anchovy TAC even when it is below γ.",
        (anchovy.tab,),
    )
    yield Reading(
        "The survey's start is in months after 1 May, and may be negative.",
        (june_anchovy.recruits_in_november,),
    )
    yield Reading(
        "A negative count of recruits still to be caught, or of surviving adults, is kept as the "
        "equations give it.",
        (anchovy.projected_recruits, anchovy.projected),
    )
    yield Reading(
        "OMP.24 is garbled in the copy used. It is read as the taper of OMP.17, on the bracket of "
        "OMP.12 at the observed recruitment over that bracket at the recruitment of OMP.23.",
        (anchovy.tapered,),
    )
