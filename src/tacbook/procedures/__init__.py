"""One module or package per OMP document. They read no file and draw nothing."""

from tacbook.procedures import anchovy2021, omp08
from tacbook.procedures.definition import Procedure

# In the order of the report's chapters.
PROCEDURES: dict[str, Procedure] = {
    module.PROCEDURE.name: module.PROCEDURE
    for module in (
        omp08,
        anchovy2021,
    )
}
