"""Problems, the three algorithms, closed forms, Φ, and the building of certificates."""

from exact_trop.optimize.alcoved import AlcovedSet, reduced_system, solve_alcoved, strategy_optima
from exact_trop.optimize.batch import solve_many
from exact_trop.optimize.certificate import Certificate, Status
from exact_trop.optimize.problem import Problem
from exact_trop.optimize.result import Result
from exact_trop.optimize.solver import solve, verify
from exact_trop.optimize.spectral import spectral_function, spectral_point
from exact_trop.optimize.systems import alternating_method, solve_system

__all__ = [
    "AlcovedSet",
    "Certificate",
    "Problem",
    "Result",
    "Status",
    "alternating_method",
    "reduced_system",
    "solve",
    "solve_alcoved",
    "solve_many",
    "solve_system",
    "spectral_function",
    "spectral_point",
    "strategy_optima",
    "verify",
]
