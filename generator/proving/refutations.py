"""A split's CNF and its refutation, as files for other people's checkers."""

import os
from collections.abc import Iterator
from itertools import chain, combinations
from pathlib import Path

from ..census.split import Split, splits
from ..census.witnesses import Witness, gcd_variable, split_clauses, witness_clause, witnesses_on
from ..counting.shapes.counting import Counts
from ..methods.encoding import Clause, voice_variables
from ..rhythms.arithmetic import divisors, prime_powers, primes
from .tracing import Prover


def split_name(split: Split) -> str:
    return "-".join(map(str, (split.period, "split", *split.inner)))


def split_files(split: Split, folder: Path) -> tuple[Path, Path]:
    return folder / f"{split_name(split)}.cnf", folder / f"{split_name(split)}.drat"


def write_refutation(folder: Path, split: Split, counts: Counts) -> tuple[Witness, ...]:
    """Find the witnesses. Write the formula with their clauses last, and its DRAT proof."""
    formula, proof = split_files(split, folder)
    with proof.open("x+b", buffering=0) as raw, Prover(raw, counts.counter.deadline) as prover:
        witnesses = tuple(witnesses_on(prover, split))
    with proof.open("a+b") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - 3))
        # The solver leaves out the empty clause if propagation alone refuted the last clause added.
        if file.read() not in (b"0\n", b"\n0\n"):
            file.write(b"0\n")
    with formula.open("x", encoding="ascii", newline="") as text:
        text.writelines(_dimacs(split, witnesses))
    return witnesses


def _dimacs(split: Split, witnesses: tuple[Witness, ...]) -> Iterator[str]:
    def clauses() -> Iterator[Clause]:
        return chain(split_clauses(split), map(witness_clause, witnesses))

    n = split.period
    yield f"c Vuza canons of Z_{n} with S_A = {list(split.inner)} and S_B = {list(split.outer)}.\n"
    yield f"c Witnesses: {len(witnesses)}. Their clauses come last. See README.md.\n"
    yield f"p cnf {gcd_variable(n, divisors(n)[-2])} {sum(1 for _ in clauses())}\n"
    for clause in clauses():
        yield f"{' '.join(map(str, clause))} 0\n"


def variable_table(n: int) -> Iterator[tuple[int, int, str]]:
    """The first and last of each run of variables, and what it means."""
    for voice, x, first in (("A", "a", 1), ("B", "b", 1 + voice_variables(n))):
        yield first, first + n - 1, f"{x}_i for i < {n}: beat i is in {voice}"
        first += n
        for d in (n // p for p in primes(n)):
            meaning = f"u_({d},i) for i < {d}: the {x}_j with j = i mod {d} are all equal"
            yield first, first + d - 1, meaning
            first += d
    proper = divisors(n)[:-1]
    meaning = f"g_d for d = {', '.join(map(str, proper))}: d is given to Div(A), and not to Div(B)"
    yield gcd_variable(n, 1), gcd_variable(n, proper[-1]), meaning


def skipped_splits(n: int) -> list[Split]:
    """Those that `splits` leaves out, up to swapping the voices."""
    powers = sorted(q for _, q in prime_powers(n))
    every = (Split(n, inner) for k in range(len(powers)) for inner in combinations(powers, k))
    ordered = (s for s in every if (s.size(0), s.inner) < (s.size(1), s.outer))
    return sorted(set(ordered) - set(splits(n)), key=lambda split: (split.size(0), split))
