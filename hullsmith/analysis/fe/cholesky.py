"""Factoring the stiffness: CHOLMOD's supernodal Cholesky, or scipy's LU where that is not installed."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from time import perf_counter
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hullsmith.analysis.fe.assembly import BlockMatrix
from hullsmith.analysis.fe.mesh import FREEDOMS, Floats
from hullsmith.analysis.fe.ordering import nested_dissection

CHOLMOD = "CHOLMOD"


class NotPositiveDefiniteError(ArithmeticError):
    """The matrix has a freedom that nothing resists."""


@dataclass(frozen=True)
class Factor:
    method: str
    _solve: Callable[[Floats], Floats]
    seconds: float = 0.0
    """Of the library's own analysis and factorisation."""
    ordering_seconds: float = 0.0

    def solve(self, loads: Floats) -> Floats:
        """For loads of shape (nodes, 6), or (cases, nodes, 6)."""
        return self._solve(loads.reshape(-1, loads.shape[-2] * FREEDOMS).T).T.reshape(loads.shape)


def factorise(matrix: BlockMatrix) -> Factor:
    try:
        cvxopt = _cvxopt()
    except ImportError:
        return _superlu(matrix.upper_triangle())
    return _cholmod(cvxopt, matrix)


@cache
def _cvxopt() -> Any:
    """Its OpenBLAS takes any processor newer than itself for a Pentium 4, which triples the time. So it is told."""
    from numpy._core._multiarray_umath import __cpu_features__ as features

    core = (
        "SkylakeX" if features.get("AVX512_SKX") else "Haswell" if features.get("AVX2") and features.get("FMA3") else ""
    )
    is_told = bool(core) and "OPENBLAS_CORETYPE" not in os.environ
    if is_told:
        os.environ["OPENBLAS_CORETYPE"] = core
    try:
        import cvxopt.cholmod
    finally:
        if is_told:
            del os.environ["OPENBLAS_CORETYPE"]
    return cvxopt


def _cholmod(cvxopt: Any, stiffness: BlockMatrix) -> Factor:
    started = perf_counter()
    order, ordering, upper = nested_dissection(stiffness), perf_counter() - started, stiffness.upper_triangle()
    cholmod, matrix = cvxopt.cholmod, cvxopt.matrix
    cholmod.options.update(supernodal=2, nmethods=1)
    # Rows of the upper triangle are columns of the lower, already in the order that cvxopt would sort them to.
    columns = matrix(np.repeat(np.arange(upper.shape[0], dtype=np.int32), np.diff(upper.indptr)))
    lower = cvxopt.spmatrix(matrix(upper.data), matrix(upper.indices), columns, upper.shape)
    del upper, columns
    started = perf_counter()
    factor = cholmod.symbolic(lower, matrix(order))
    try:
        cholmod.numeric(lower, factor)
    except ArithmeticError as error:
        raise NotPositiveDefiniteError from error

    def solve(loads: Floats) -> Floats:
        solution = matrix(loads)
        cholmod.solve(factor, solution)
        return np.asarray(solution)

    return Factor(CHOLMOD, solve, perf_counter() - started, ordering)


def _superlu(upper: sparse.csr_array) -> Factor:
    whole = (upper + sparse.triu(upper, k=1).T).tocsc()
    try:
        factor = splu(whole, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise NotPositiveDefiniteError from error
    return Factor("SuperLU", factor.solve)
