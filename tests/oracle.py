"""Expected values from the definitions and from Z3. Nothing here calls the solver."""

from fractions import Fraction

import z3

from exact_trop import INF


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
