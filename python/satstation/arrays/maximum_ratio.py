"""Weights for the strongest signal, with no calibration, geometry or orbit."""

import numpy as np

_MEMORY_STEPS = 30
_LOADING = 1e-6  # keeps a dead or a doubled channel from dividing by zero


class MaximumRatio:
    """Each channel counts by its signal over its own noise, both read from the channels' covariance."""

    beam_count = 1
    lookahead_steps = 20  # so that a burst is known before its first bits are combined

    def __init__(self, count: int) -> None:
        self._products = np.zeros((count, count), complex)
        self._sums, self._total = np.zeros(count, complex), 0.0
        self._last = np.full(count, 1 / count, complex)

    def weights(self, steps: np.ndarray, step_s: float) -> np.ndarray:
        """From (step, antenna, sample), as known at the end of each step: (step, beam, antenna)."""
        products = steps @ steps.conj().transpose(0, 2, 1) / steps.shape[2]
        return np.array([[self._next(*each)] for each in zip(products, steps.mean(axis=2), strict=True)])

    def _next(self, products: np.ndarray, means: np.ndarray) -> np.ndarray:
        if products.any():
            keep = 1 - 1 / _MEMORY_STEPS
            self._products, self._sums = keep * self._products + products, keep * self._sums + means
            self._total = keep * self._total + 1
            # Without the receivers' DC offsets, which would pass for a shared signal.
            covariance = self._products - np.outer(self._sums, self._sums.conj()) / self._total
            loading = np.diag(
                _LOADING * np.maximum(self._products.diagonal().real, _LOADING * self._products.real.max())
            )
            self._last = _continuing(self._last, covariance + loading)
        return self._last.conj()


def _continuing(last: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    # A channel's noise is the part of it that the others cannot predict.
    scales = np.sqrt(np.abs(np.linalg.inv(covariance).diagonal()))
    weights = scales * np.linalg.eigh(covariance * np.outer(scales, scales))[1][:, -1]
    # An eigenvector's phase is free: take the one that carries on the last output's.
    turn = np.exp(1j * np.angle(weights.conj() @ covariance @ last))
    return np.asarray(weights * turn / np.abs(weights).sum())
