"""One module or package per OMP document. They read no file and draw nothing."""

from tacbook.rules import anchovy2021, hake2018, horse_mackerel2014, omp08, omp14
from tacbook.rules.definition import Procedure

# In the order of the report's chapters.
PROCEDURES: dict[str, Procedure] = {
    module.PROCEDURE.name: module.PROCEDURE
    for module in (
        omp08,
        omp14,
        anchovy2021,
        hake2018,
        horse_mackerel2014,
    )
}
