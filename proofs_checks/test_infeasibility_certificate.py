"""Not in the paper: the constraints have no finite solution exactly when Min has a strategy and
a start node from which every play ends in a negative cycle of constraints, or with Max stuck.
"""

from exact_trop import INF
from exact_trop.checker.exhaustive import Parametric
from proofs_checks.instances import for_all_problems
from tests import oracle


@for_all_problems
def test_such_a_strategy_exists_just_for_infeasible_problems(data):
    parametric = Parametric(data)
    is_certified = any(
        parametric.refutes(tau, j)
        for tau in parametric.game(0).taus()
        for j in range(parametric.n + 1)
    )
    assert is_certified == (oracle.optimum(data) == INF)
