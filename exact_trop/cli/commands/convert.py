"""Write a problem in another format, without loss, or say why that cannot be done."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from exact_trop.cli.common import Exit, add_file, answer, warn
from exact_trop.formats.loading import load
from exact_trop.formats.saving import ENDINGS, save_with_notes
from exact_trop.support.errors import InputError


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("out", metavar="OUT", help=f"a file that ends in {', '.join(ENDINGS)}")


def run(args: Namespace) -> Exit:
    problem = load(args.file, floats=args.floats)
    if args.file != "-" and os.path.exists(args.out) and os.path.samefile(args.file, args.out):
        raise InputError(f"{args.out} is the input; choose another name")
    warnings = save_with_notes(problem, args.out, args.floats)
    for warning in warnings:
        warn(warning)
    answer(args, lambda: {"file": args.out, "warnings": warnings}, lambda: f"wrote {args.out}")
    return Exit.OK
