"""Write a problem in another format, without loss, or say why that cannot be done."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from exact_trop.cli.common import Exit, add_file, answer, check_outputs, warn
from exact_trop.formats.loading import load
from exact_trop.formats.saving import ENDINGS, save_with_notes


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("out", metavar="OUT", help=f"a file that ends in {', '.join(ENDINGS)}")


def run(args: Namespace) -> Exit:
    check_outputs(args.file, args.out)
    problem = load(args.file, floats=args.floats)
    warnings = save_with_notes(problem, args.out, args.floats)
    for warning in warnings:
        warn(warning)
    answer(args, lambda: {"file": args.out, "warnings": warnings}, lambda: f"wrote {args.out}")
    return Exit.OK
