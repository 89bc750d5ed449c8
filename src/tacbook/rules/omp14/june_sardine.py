"""The mid-year revision of the sardine TAC: OMP.11 and OMP.18."""

from tacbook.equations import (
    KILOTONNES,
    Expr,
    Step,
    bounded,
    cases,
    labelled,
    number,
    otherwise,
    when,
)
from tacbook.rules.omp14 import january
from tacbook.rules.omp14 import quantities as q

CEILING = "ceiling on the increase"
UNCHANGED = "as in January"

_POWER = -1.66099
_ratio = q.sardine_biomass / q.sardine_threshold
ceiling = (1.1 + 0.1 / (1 - number(2) ** _POWER) * (_ratio**_POWER - 1)) @ january.sardine_tac


def _most_when_exceptional(initial: Expr) -> Expr:
    return initial + 1.2 @ initial


# What the best recruitment could bring, for Figures 1 and 2.
largest_final_tac = cases(
    when(january.sardine_is_exceptional, _most_when_exceptional(january.sardine_initial_tac)),
    when(january.in_buffer, ceiling),
    otherwise(january.sardine_tac),
)


class SardineRevision:
    """``initial`` is the TAC that was announced in January."""

    def __init__(self, initial: Expr) -> None:
        recruitment = q.sardine_recruits / q.average_sardine_recruits
        self.buffered = Step(
            "sardine_final_tac_buffered",
            "TAC_{final,y}^{S}",
            "Sardine TAC revised under the buffer rule",
            KILOTONNES,
            bounded(
                initial + recruitment**1.5 @ (january.sardine_tac - initial),
                upper=labelled(ceiling, CEILING),
            ),
            number="OMP.11",
        )
        enough = 1.2 @ q.average_sardine_recruits
        self.exceptional = Step(
            "sardine_final_tac_exceptional",
            "TAC_{y}^{S}",
            "Sardine TAC revised under Exceptional Circumstances",
            KILOTONNES,
            cases(
                when(
                    q.sardine_recruits <= enough,
                    initial + recruitment * initial,
                    "in proportion to recruitment",
                ),
                when(q.sardine_recruits > enough, _most_when_exceptional(initial), CEILING),
            ),
            number="OMP.18",
        )
        self.tac = Step(
            "sardine_final_tac",
            "TAC_{final,y}^{S}",
            "Final directed sardine TAC",
            KILOTONNES,
            cases(
                when(january.sardine_is_exceptional, self.exceptional, january.EXCEPTIONAL),
                when(january.in_buffer, self.buffered, january.BUFFER),
                otherwise(initial, UNCHANGED),
            ),
        )
        self.steps = (self.buffered, self.exceptional, self.tac)
