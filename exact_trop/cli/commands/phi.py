"""The spectral function Φ(λ), whole or at one point."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

from exact_trop.arithmetic.parsing import to_finite
from exact_trop.arithmetic.text import number_text
from exact_trop.cli.common import Exit, add_file, answer
from exact_trop.formats.loading import load
from exact_trop.optimize.spectral import SpectralPoint, spectral_function, spectral_point


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--at", metavar="λ", help="only the value at λ, from one game")


def run(args: Namespace) -> Exit:
    problem = load(args.file, floats=args.floats)
    if args.at is not None:
        lam = to_finite(args.at, "--at")
        point = spectral_point(problem, lam)
        answer(
            args,
            lambda: _data(point),
            lambda: f"Φ({number_text(lam)}) = {number_text(point.value)}",
        )
    else:
        phi = spectral_function(problem)
        answer(args, phi.to_dict, lambda: f"{phi}\nleast zero: {number_text(phi.least_zero())}")
    return Exit.OK


def _data(point: SpectralPoint) -> dict[str, Any]:
    return {
        "value": number_text(point.value),
        "left_slope": number_text(point.left_slope),
        "cycle": [list(turn) for turn in point.cycle],
    }
