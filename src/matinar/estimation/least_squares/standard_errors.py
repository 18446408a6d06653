"""The standard errors of ICLS and PROJ: the paper's theorems, and their sandwich forms."""

import numpy as np

from matinar.arrays import Floats
from matinar.estimation.covariance import Jacobian, Kind, StandardErrors, sandwich


def _meat(jacobian: Jacobian, errors: Floats, kind: Kind, divisor: int) -> Floats:
    if kind == "sandwich":
        return jacobian.score_products(errors)
    flat = errors.reshape(len(errors), -1)
    return jacobian.constant_products(flat.T @ flat / divisor)


def icls_errors(A: Floats, B: Floats, lags: Floats, errors: Floats, kind: Kind) -> StandardErrors:
    jacobian = Jacobian(A, B, lags, np.ones((1, len(errors))))
    meat = _meat(jacobian, errors, kind, len(errors))
    return jacobian.standard_errors(sandwich(jacobian, jacobian.information(), meat))


def projection_errors(A: Floats, B: Floats, lags: Floats, y: Floats, kind: Kind) -> StandardErrors:
    """Theorems 2 and 3, for the counts `y` that follow `lags`.

    The vector fit's error is `Σ U (H⁻¹ X)'`, so with `H⁻¹ X` in place of the lags, the change in
    `A` and `B` has the form of the ICLS score.
    """
    whitened, by_intercept, errors = _vector_fit_influence(lags, y)
    jacobian = Jacobian(A, B, whitened, by_intercept[None])
    meat = _meat(jacobian, errors, kind, len(y) - y[0].size)  # The divisor of Theorem 1.
    transform = _onto_unit_norm(jacobian)
    return jacobian.standard_errors(transform @ meat @ transform.T)


def _vector_fit_influence(lags: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """`H⁻¹ X` in the shape of `lags`, each period's weight in the intercept, and the errors `U`."""
    periods = len(y)
    means = lags.reshape(-1, periods).mean(axis=1)
    centred = lags.reshape(-1, periods) - means[:, None]  # X, as (p m n, t)
    whitened = np.linalg.solve(centred @ centred.T, centred)
    flat = y.reshape(periods, -1) - y.reshape(periods, -1).mean(axis=0)
    errors = (flat - centred.T @ (whitened @ flat)).reshape(y.shape)
    return whitened.reshape(lags.shape), 1 / periods - means @ whitened, errors


def _onto_unit_norm(jacobian: Jacobian) -> Floats:
    """`(I - a a') / ‖B‖²` for each lag's `a = vec A`, and the identity for the rest."""
    transform = np.eye(jacobian.size)
    for lag, (a, b) in enumerate(zip(jacobian.A, jacobian.B, strict=True)):
        index = jacobian.a_index[:, lag].ravel()
        transform[index[:, None], index] = (np.eye(a.size) - np.outer(a, a)) / (b * b).sum()
    return transform
