"""Ordinary least squares for a sparse design that need not be of full rank.

Only the normal matrix, with a row and a column for each coefficient, is ever dense. No level is
dropped as a reference: a combination of coefficients is used only if the data determine it, and it
then has one value under any choice of references.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import linalg, sparse

from tacbook.indices.frames import Floats, Mask
from tacbook.indices.specification import ModelTerm

# With columns scaled to length 1, true zeros come out near 1e-14 and real values above 1e-7.
_ZERO_PIVOT = 1e-10
_UNDETERMINED = 1e-7
# The normal equations lose digits, which solving again for the residuals wins back.
_REFINEMENTS = 2


class ModelDesign:
    """The terms of a linear model, and where their coefficients stand in its design matrix.

    ``levels`` has the number of levels of each factor, which are coded from 0.
    """

    def __init__(self, terms: Sequence[ModelTerm], levels: Mapping[str, int]) -> None:
        self.terms = terms
        self._shapes = [tuple(levels[factor] for factor in term.factors) for term in terms]
        self._starts = np.cumsum([0, *(int(np.prod(shape)) for shape in self._shapes)])

    def columns(self, term: ModelTerm) -> slice:
        """The columns of the design matrix that belong to a term."""
        position = self.terms.index(term)
        return slice(self._starts[position], self._starts[position + 1])

    def design(self, data: Mapping[str, Any]) -> Any:
        """The design matrix, as from R's model.matrix, but sparse: one entry a term in each row."""
        rows = max(np.size(values) for values in data.values())
        width = len(self.terms)
        columns = np.empty((rows, width), dtype=np.int32)
        entries = np.ones((rows, width))
        for position, (term, shape) in enumerate(zip(self.terms, self._shapes, strict=True)):
            codes = tuple(data[factor] for factor in term.factors)
            level = np.ravel_multi_index(codes, shape) if codes else 0
            columns[:, position] = self._starts[position] + level
            if term.covariate:
                entries[:, position] = np.asarray(data[term.covariate]) ** term.power
        row_starts = np.arange(0, rows * width + 1, width, dtype=np.int32)
        return sparse.csr_array(
            (entries.ravel(), columns.ravel(), row_starts), shape=(rows, self._starts[-1])
        )


class Fit:
    """A least-squares fit, with its coefficients, fitted values and residuals.

    ``responses`` has a column for each variable to be explained by the same design.
    """

    def __init__(self, design: Any, responses: Floats) -> None:
        normal = (design.T @ design).toarray()
        lengths = np.sqrt(normal.diagonal())
        self._is_observed = lengths > 0
        self._scale = 1 / lengths[self._is_observed]
        observed = normal[np.ix_(self._is_observed, self._is_observed)]
        scaled = observed * np.outer(self._scale, self._scale)
        self.rank, root, self._null = _factorised(scaled)
        # Its product with its own transpose is a generalised inverse of the normal matrix.
        self._root = np.zeros((len(lengths), self.rank))
        self._root[self._is_observed] = self._scale[:, None] * root

        self.coefficients: Floats = np.zeros((len(lengths), responses.shape[1]))
        self.residuals = responses
        for _ in range(1 + _REFINEMENTS):
            self.coefficients += self._root @ (self._root.T @ (design.T @ self.residuals))
            self.residuals = responses - design @ self.coefficients
        self.fitted = responses - self.residuals
        freedom = len(responses) - self.rank
        self.residual_sd: Floats = np.sqrt((self.residuals**2).sum(axis=0) / (freedom or np.nan))

    def is_determined(self, combinations: Any) -> Mask:
        """For each row of a sparse matrix, whether the data fix that sum of coefficients."""
        scaled = combinations[:, self._is_observed] @ sparse.diags_array(self._scale)
        size = np.sqrt(scaled.power(2).sum(axis=1))
        unobserved = abs(combinations[:, ~self._is_observed]).sum(axis=1)
        along_null = np.linalg.norm(scaled @ self._null, axis=1)
        return np.asarray((unobserved == 0) & (along_null <= _UNDETERMINED * size))

    def standard_errors(self, combinations: Any) -> Floats:
        """The standard errors, with a row for each combination and a column for each response."""
        return np.outer(np.linalg.norm(combinations @ self._root, axis=1), self.residual_sd)


def _factorised(normal: Floats) -> tuple[int, Floats, Floats]:
    """The rank, a root of a generalised inverse, and an orthonormal basis of the null space.

    Cholesky's method, taking the largest pivot first, stops when only dependent columns remain.
    """
    factor, pivots, rank, _ = linalg.lapack.dpstrf(normal, tol=_ZERO_PIVOT)
    independent, dependent = pivots[:rank] - 1, pivots[rank:] - 1
    root = np.zeros((len(normal), rank))
    null = np.zeros((len(normal), len(dependent)))
    root[independent] = linalg.solve_triangular(factor[:rank, :rank], np.eye(rank))
    null[independent] = -root[independent] @ factor[:rank, rank:]
    null[dependent] = np.eye(len(dependent))
    return int(rank), root, np.linalg.qr(null)[0]
