"""The estimators of hmmlearn, on Wonham's engine: ``from wonham import hmm``."""

from ._discrete import CategoricalHMM, MultinomialHMM, PoissonHMM
from ._gaussian import GaussianHMM
from ._mixture import GMMHMM
from ._monitor import ConvergenceMonitor

__all__ = [
    "GMMHMM",
    "CategoricalHMM",
    "ConvergenceMonitor",
    "GaussianHMM",
    "MultinomialHMM",
    "PoissonHMM",
]
