"""A solver to cross-check: the usual big-M model, given to HiGHS.

The model is right on paper. But HiGHS takes 0.999999 for 1, and a millionth of M is a lot.

    exact-trop crosscheck --function examples/highs_big_m.py:solve
    exact-trop crosscheck "python examples/highs_big_m.py"
"""

import json

import highspy

import exact_trop as et

BIG_M = 1e9
STATUSES = {"Infeasible": "infeasible", "Unbounded": "unbounded", "Optimal": "optimal"}


def terms(entries, variables):
    pairs = zip(entries, variables, strict=True)
    return [variable + float(entry) for entry, variable in pairs if abs(entry) != et.INF]


def solve(problem):
    highs = highspy.Highs()
    highs.silent()
    value, *x = (highs.addVariable(lb=-highs.inf) for _ in range(problem.n + 1))
    z = [*x, highs.addVariable(lb=0, ub=0)]  # the last one stands for the constant

    objective = [[*row, p] for row, p in zip(problem.C, problem.p, strict=True)]
    objective.append([*(-q for q in problem.q), problem.r])
    for row, own in zip(objective, z, strict=True):
        for term in terms(row, z):
            highs.addConstr(term - own <= value)

    for u, b, v, d in zip(problem.U, problem.b, problem.V, problem.d, strict=True):
        left, right = terms([*u, b], z), terms([*v, d], z)
        if left and not right:
            return {"status": "infeasible"}
        if left:
            # One term on the right is picked, and it must exceed every term on the left.
            level, picks = highs.addVariable(lb=-highs.inf), [highs.addBinary() for _ in right]
            highs.addConstr(sum(picks) == 1)
            for term in left:
                highs.addConstr(term <= level)
            for term, pick in zip(right, picks, strict=True):
                highs.addConstr(level <= term + BIG_M * (1 - pick))

    highs.minimize(value)
    if highs.getModelStatus() == highspy.HighsModelStatus.kUnboundedOrInfeasible:
        highs.minimize(0 * value)
        is_feasible = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return {"status": "unbounded" if is_feasible else "infeasible"}
    status = STATUSES[highs.modelStatusToString(highs.getModelStatus())]
    if status != "optimal":
        return {"status": status}
    return {"status": status, "value": highs.val(value), "x": [highs.val(entry) for entry in x]}


if __name__ == "__main__":
    print(json.dumps(solve(et.load("-"))))
