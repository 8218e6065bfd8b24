"""Compiled twins of the NumPy kernels on rows, for lists long enough to repay loading numba."""

from numba import int32

from .compiled import inner, kernel, lowest_bit
from .rows import Array

BLOCK = 128  # rows whose energies are summed side by side


@inner
def _is_less(durations: Array, size: int, first: int, second: int) -> bool:
    for k in range(size):
        if durations[first + k] != durations[second + k]:
            return bool(durations[first + k] < durations[second + k])
    return False


@kernel
def normalize(rows: Array, n: int, bits: int, struck: Array, durations: Array, out: Array) -> None:
    """Write the normal forms of rows in 0..n-1. A duration fits in `bits`, and `struck` is 0."""
    size = rows.shape[1]
    ahead = min(size, 62 // bits)
    window = (1 << ahead * bits) - 1
    for i in range(len(rows)):
        for x in rows[i]:
            struck[x >> 6] |= 1 << (x & 63)
        k = 0
        for w in range(len(struck)):
            word, struck[w] = struck[w], 0
            while word:
                durations[k] = 64 * w + lowest_bit(word)
                word &= word - 1
                k += 1
        durations[size] = durations[0] + n
        for k in range(size):
            durations[k] = durations[k + 1] - durations[k]
        for k in range(size):
            durations[size + k] = durations[k]
        # Compare rotations by several durations at once, as one number.
        opening = 0
        for k in range(ahead):
            opening = opening << bits | durations[k]
        least, best = opening, 0
        for k in range(1, size):
            opening = (opening << bits | durations[k + ahead - 1]) & window
            if opening == least and _is_less(durations, size, k, best):
                best = k
            best = k if opening < least else best
            least = min(least, opening)
        row, onset, rotation = out[i], 0, durations[best:]
        for k in range(size):
            row[k] = onset
            onset += rotation[k]


@kernel
def measure(rows: Array, n: int, numbers: Array, durations: Array, out: Array) -> None:
    """For each normal form: its digest's halves, its longest duration, and its symmetry."""
    size = rows.shape[1]
    for i in range(len(rows)):
        row, high, low, longest = rows[i], 0, 0, 0
        for k in range(size):
            high ^= numbers[row[k], 0]
            low ^= numbers[row[k], 1]
        later, again = row[1:], durations[size:]
        for k in range(size - 1):
            durations[k] = later[k] - row[k]
        durations[size - 1] = n - row[size - 1]
        for k in range(size):
            again[k] = durations[k]
            longest = max(longest, durations[k])
        mirrored = False
        for end in range(size, 2 * size):
            if (durations[end] == durations[0]) & (durations[end - 1] == durations[1]):
                k = 0
                while k < size and durations[end - k] == durations[k]:
                    k += 1
                mirrored |= k == size
        out[0, i], out[1, i], out[2, i], out[3, i] = high, low, longest, mirrored


@kernel
def sum_energies(rows: Array, folds: Array, flat: Array, energies: Array) -> None:
    """`energies[d, i]`, which starts at 0, gets the pairs of row i that agree modulo divisor d.

    `counts` has a line for each residue of each divisor, the period's first. A row of `folds` is
    a divisor's place, itself, its first line, and those two for a multiple that came before.
    """
    n = folds[0, 3]
    for start in range(0, len(rows), BLOCK):
        width = min(BLOCK, len(rows) - start)
        for i in range(n * BLOCK):
            flat[i] = 0
        for i in range(width):
            for x in rows[start + i]:
                flat[x * BLOCK + i] = 1
        for fold in range(len(folds)):
            d, first, source = folds[fold, 1], folds[fold, 2], folds[fold, 4]
            lines = flat[first * BLOCK :]
            for i in range(d * BLOCK):
                lines[i] = 0
            for x in range(source, source + folds[fold, 3], d):
                part = flat[x * BLOCK :]
                for i in range(d * BLOCK):
                    lines[i] += part[i]
            energy = energies[folds[fold, 0], start:]
            for residue in range(d):
                line = lines[residue * BLOCK :]
                for i in range(width):
                    energy[i] += int32(line[i]) * int32(line[i])
