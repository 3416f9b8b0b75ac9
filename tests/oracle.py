"""Expected values from the definitions and from Z3. Nothing here calls the solver."""

from fractions import Fraction

import z3

from exact_trop import INF
from exact_trop.checker.exhaustive import Game


def terms(row, x, constant):
    finite = [a + value for a, value in zip(row, x, strict=True) if a is not None]
    return finite + ([] if constant is None else [constant])


def objective_terms(data, x):
    found = [p - value for p, value in zip(data["p"], x, strict=True) if p is not None]
    found += [value - q for q, value in zip(data["q"], x, strict=True) if q is not None]
    for i, row in enumerate(data.get("C") or []):
        found += [term - x[i] for term in terms(row, x, None)]
    return found + ([] if data.get("r") is None else [data["r"]])


def sides(data, x):
    rows = zip(data["U"], data["b"], data["V"], data["d"], strict=True)
    return [(terms(u, x, b), terms(v, x, d)) for u, b, v, d in rows]


def objective(data, x):
    return max(objective_terms(data, x), default=-INF)


def is_feasible(data, x):
    return all(max(a, default=-INF) <= max(b, default=-INF) for a, b in sides(data, x))


def _reals(value):
    if isinstance(value, list):
        return [_reals(item) for item in value]
    return None if value is None else z3.RealVal(str(value))


def z3_minimum(constraints, lam):
    """The least value of a Z3 variable: INF if there is no solution, -INF if there is no least."""
    optimizer = z3.Optimize()
    optimizer.add(constraints)
    handle = optimizer.minimize(lam)
    if optimizer.check() == z3.unsat:
        return INF
    infinite, finite, _ = handle.lower_values()
    return -INF if infinite.as_string() != "0" else Fraction(finite.as_string())


def optimum(data):
    data = {key: _reals(value) for key, value in data.items()}
    x, lam = [z3.Real(f"x{j}") for j in range(len(data["p"]))], z3.Real("lam")
    constraints = [term <= lam for term in objective_terms(data, x)]
    for left, right in sides(data, x):
        constraints += [z3.Or([a <= b for b in right]) for a in left]
    return z3_minimum(constraints, lam)


def status_of(value):
    return "infeasible" if value == INF else "unbounded" if value == -INF else "optimal"


def rows_of(matrix):
    return [{j: a for j, a in enumerate(row) if a is not None} for row in matrix]


def enumerated_game(A, B):
    """The game of two raw matrices, for the exhaustive checker."""
    return Game(rows_of(A), rows_of(B), len(A[0]))


def simple_cycles(arcs):
    """Every simple cycle among arcs (tail, head, ...), as a tuple of arcs, from its least node."""

    def extend(path):
        if path[-1][1] == path[0][0]:
            yield path
            return
        seen = {arc[0] for arc in path}
        for arc in arcs:
            if arc[0] == path[-1][1] and arc[0] not in seen and arc[0] > path[0][0]:
                yield from extend((*path, arc))

    return [cycle for arc in arcs for cycle in extend((arc,))]


def arcs_of(matrix):
    return [(i, j, a) for i, row in enumerate(rows_of(matrix)) for j, a in row.items()]


def mean(cycle):
    return Fraction(sum(arc[2] for arc in cycle)) / len(cycle)


def solvable_with_support(A, B, support, equal=False):
    """Whether Ax ≤ Bx, or Ax = Bx, has a solution that is finite just on these columns."""
    solver, x = z3.Solver(), z3.RealVector("x", len(A[0]))
    for rows in zip(rows_of(_reals(A)), rows_of(_reals(B)), strict=True):
        left, right = ([a + x[j] for j, a in row.items() if j in support] for row in rows)
        solver.add([z3.Or([a <= b for b in right]) for a in left])
        solver.add([z3.Or([b <= a for a in left]) for b in right if equal])
    return solver.check() == z3.sat


def supports(n):
    return [{j for j in range(n) if bits >> j & 1} for bits in range(1, 2**n)]


def has_eigenvector(A, value):
    scaled = [[value if i == j else None for j in range(len(A))] for i in range(len(A))]
    return any(solvable_with_support(A, scaled, s, equal=True) for s in supports(len(A)))
