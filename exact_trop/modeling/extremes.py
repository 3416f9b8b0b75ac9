"""The greatest and the least solution of constraints on differences, from any one solution."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush

from exact_trop.modeling.expressions import Number, Term

Point = Mapping[str | None, Number]  # None is the variable that is always 0
# At least one of the terms is at most 0.
Clause = tuple[Term, ...]
# (j, [(k, c), ...]) says that x[j] ≤ x[k] + c for at least one of the pairs.
_Row = tuple[int, list[tuple[int, Number]]]


def value_of(term: Term, point: Point) -> Number:
    return term.constant + point[term.plus] - point[term.minus]


def extreme_solution(clauses: Sequence[Clause], point: Point, sign: int) -> Point | None:
    """For sign 1 the greatest solution, and for −1 the least. A variable with no bound is left out.

    None if an OR faces the other way, since then the solutions need not have such a one.
    """
    index = {name: j for j, name in enumerate(point)}
    rows: list[_Row] = []
    for clause in clauses:
        ends = [(t.plus, t.minus) if sign > 0 else (t.minus, t.plus) for t in clause]
        bounded = ends[0][0]
        if any(end[0] != bounded for end in ends):
            return None
        bounds = [(index[end[1]], -t.constant) for end, t in zip(ends, clause, strict=True)]
        rows.append((index[bounded], bounds))
    x = _greatest(rows, {index[name]: sign * value for name, value in point.items()}, index[None])
    return {name: sign * x[j] for name, j in index.items() if j in x}


def _greatest(rows: list[_Row], x: dict[int, Number], origin: int) -> dict[int, Number]:
    # If there is a greater solution, the variables that are furthest below it can rise a little by
    # the alternatives that hold now. So x rises until it is the greatest. It can rise only finitely
    # often, since each new x is the greatest solution for one set of alternatives.
    while True:
        room = _room(rows, x, origin)
        is_final = len(room) == len(x) and not any(room.values())
        x = {j: x[j] + rise for j, rise in room.items()}
        if is_final or all(len(bounds) == 1 for _, bounds in rows):
            return x
        rows = [row for row in rows if all(k in x for k, _ in row[1])]


def _room(rows: list[_Row], x: dict[int, Number], origin: int) -> dict[int, Number]:
    """How far each variable can rise by the alternatives that hold at x, if there is a limit.

    This is Dijkstra's algorithm, in which a row waits for all those alternatives.
    """
    watchers: dict[int, list[tuple[int, Number]]] = {j: [] for j in x}
    waiting = [0] * len(rows)
    for i, (j, bounds) in enumerate(rows):
        for k, constant in bounds:
            if (slack := x[k] + constant - x[j]) >= 0:
                watchers[k].append((i, slack))
                waiting[i] += 1
    allowed: list[Number] = [0] * len(rows)
    room: dict[int, Number] = {}
    heap: list[tuple[Number, int]] = [(0, origin)]
    while heap:
        rise, k = heappop(heap)
        if k in room:
            continue
        room[k] = rise
        for i, slack in watchers[k]:
            allowed[i] = max(allowed[i], rise + slack)
            waiting[i] -= 1
            if waiting[i] == 0 and rows[i][0] not in room:
                heappush(heap, (allowed[i], rows[i][0]))
    return room
