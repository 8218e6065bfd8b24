"""The compiled step of the exact-cover search. Importing this module loads numba.

Plain loops over scalars keep the first compilation short.
"""

from ..rhythms.compiled import kernel
from ..rhythms.rows import Array

DEPTH, LIVE, DESCENDING = 0, 1, 2  # the fields of `cursor`
COVERED = 1 << 20  # added to a beat's number of ways once it is struck


@kernel
def advance(
    a: Array,
    clash: Array,
    candidates: Array,
    place: Array,
    ways: Array,
    stack: Array,
    cursor: Array,
    found: Array,
    steps: int,
) -> int:
    """Search on until `found` is full or `steps` are spent, and return the solutions written.

    `candidates[:live]` are the entries that clash with none chosen, and `place` is its inverse.
    `ways[t]` counts the candidates that strike beat t. `stack[depth]` holds the beat being
    covered, the next onset of A to cover it with, the entry chosen, and `live` before that.
    Rows of `stack` below the starting depth hold fixed entries, and a beat of -1.
    The search has ended when `cursor[DEPTH]` is -1.
    """
    n, size = len(place), len(stack)
    depth, live, descending = cursor[DEPTH], cursor[LIVE], cursor[DESCENDING]
    count = 0
    while steps > 0 and count < len(found):
        steps -= 1
        if descending:
            descending = 0
            if live >= size - depth:
                # Branch on the open beat with the fewest ways left to cover it.
                fewest = COVERED
                for t in range(n):
                    fewest = min(fewest, ways[t])
                if fewest > 0 and live == size - depth:  # the candidates fill the rest exactly
                    for k in range(size):
                        found[count, k] = stack[k, 2] if k < depth else candidates[k - depth]
                    count += 1
                elif fewest > 0:
                    beat = 0
                    while ways[beat] != fewest:
                        beat += 1
                    stack[depth, 0], stack[depth, 1], stack[depth, 3] = beat, 0, live
                    depth += 1
                    stack[depth - 1, 2] = -1
        top = depth - 1
        if stack[top, 0] < 0:
            depth = -1
            break
        # Take back the entry at the top of the stack.
        entry = stack[top, 2]
        if entry >= 0:
            for x in a:
                ways[entry + x - (n if entry + x >= n else 0)] -= COVERED
            for k in range(live, stack[top, 3]):
                c = candidates[k]
                for x in a:
                    ways[c + x - (n if c + x >= n else 0)] += 1
            live = stack[top, 3]
        # Find the next candidate that strikes its beat.
        entry = -1
        while entry < 0 and stack[top, 1] < len(a):
            c = stack[top, 0] - a[stack[top, 1]]
            c += n if c < 0 else 0
            stack[top, 1] += 1
            if place[c] < live:
                entry = c
        stack[top, 2] = entry
        if entry < 0:
            depth -= 1
            continue
        # Enter it, and retire the candidates that clash with it.
        for x in a:
            ways[entry + x - (n if entry + x >= n else 0)] += COVERED
        k = 0
        while k < live:
            c = candidates[k]
            if clash[c - entry + n]:
                live -= 1
                last = candidates[live]
                candidates[k], place[last] = last, k
                candidates[live], place[c] = c, live
                for x in a:
                    ways[c + x - (n if c + x >= n else 0)] -= 1
            else:
                k += 1
        descending = 1
    cursor[DEPTH], cursor[LIVE], cursor[DESCENDING] = depth, live, descending
    return count
