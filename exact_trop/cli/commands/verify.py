"""Check a certificate against its problem, with the independent checker."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from exact_trop.cli.common import Exit, add_file, answer
from exact_trop.formats.json_files import read_json
from exact_trop.formats.loading import load
from exact_trop.optimize.solver import verify


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="as solve --certificate saves it"
    )


def run(args: Namespace) -> Exit:
    problem = load(args.file, floats=args.floats)
    verdict = verify(problem, read_json(args.certificate))
    answer(
        args,
        lambda: asdict(verdict),
        lambda: f"{'valid' if verdict else 'rejected'}: {verdict.reason}",
    )
    return Exit.OK if verdict else Exit.REJECTED
