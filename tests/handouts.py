"""What the tests of worked solutions share: awkward inputs, and the programs that read output."""

import random
import shutil
import subprocess

import pytest

from exact_trop import Problem

AWKWARD_NAMES = [
    "<b>&_$%",
    r"$x$ \input{none} #1 ~^ {",
    '</script></title><i id="x">"\'`|` [a](b) *c* &amp; \\N',
]
UNBOUNDED = {"U": [[0, None]], "V": [[None, 2]], "p": [1, None], "q": [None, None]}
INFEASIBLE = {"U": [[3, None], [None, 0]], "V": [[None, 0], [1, None]], "p": [0, 0], "q": [0, 0]}


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is absent")


def run(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def flowed(document):
    """The terminal's text, with line ends and runs of spaces as one space."""
    return " ".join(str(document).split())


def random_problem(seed, n, m, present=0.7, largest=9):
    generator = random.Random(seed)

    def entries(size, share):
        drawn = (generator.randint(-largest, largest) for _ in range(size))
        return [value if generator.random() < share else None for value in drawn]

    U, V = ([entries(n, share) for _ in range(m)] for share in (present / 2, present))
    b, d = entries(m, present / 2), entries(m, present)
    return Problem(U=U, b=b, V=V, d=d, p=entries(n, 1), q=entries(n, 1))
