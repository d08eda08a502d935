"""When EM stops."""

import math
import sys
from collections import deque

from .. import _messages

_ROUNDING = math.sqrt(sys.float_info.epsilon)


class ConvergenceMonitor:
    """Keeps each iteration's log-likelihood. For another rule, override ``converged``.

    Attributes:
        history: the log-likelihood at the start of each iteration.
        iter: how many iterations there have been.
    """

    def __init__(self, tol: float, n_iter: int, verbose: bool) -> None:
        self.tol = tol
        self.n_iter = n_iter
        self.verbose = verbose
        self.history: deque[float] = deque()
        self.iter = 0

    def _reset(self) -> None:
        self.history.clear()
        self.iter = 0

    def report(self, log_prob: float) -> None:
        """Adds an iteration. If verbose, prints its number, log-likelihood and gain."""
        gain = log_prob - self.history[-1] if self.history else math.nan
        self.history.append(log_prob)
        self.iter += 1
        if self.verbose:
            print(f"{self.iter:10d} {log_prob:16.8f} {gain:+16.8f}", file=sys.stderr)
        if gain < -_ROUNDING - 1e-13 * abs(log_prob):
            _messages.show(
                [], [f"an iteration lowered the log-likelihood by {-gain:.3g}, as a prior may"]
            )

    @property
    def converged(self) -> bool:
        """Whether the iterations have run out, or the last gained less than ``tol``."""
        history = self.history
        return self.iter == self.n_iter or (
            len(history) > 1 and bool(history[-1] - history[-2] < self.tol)
        )

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}(history={list(self.history)}, iter={self.iter},"
            f" n_iter={self.n_iter}, tol={self.tol}, verbose={self.verbose})"
        )
