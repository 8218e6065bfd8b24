"""The compiled search of the counter. Its stack is in arrays, so it can stop and go on.

A region's count is the sum, over the ways to strike one of its beats, of the product of the
counts of the regions that are then left. A slot of the stack is a region: one being branched on,
or one that waits to be a factor of its parent's product.

With two cosets (see `cosets`), a region that meets both is branched on in coset 0, and its factors
that lie wholly in coset 1 are raised to the power p - 1. Any other region has its plain count.
"""

from ..rhythms.compiled import bit_count, inner, kernel, lowest_bit
from ..rhythms.rows import Array
from .cache_kernel import add, keep, multiply_by_power, point, row_of
from .region_kernel import CLASHING, add_struck, choose, moved, settle, take_region
from .symmetry_kernel import BARRED, COSETS, ENTRY, TARGET, add_image

ENTRIES, BEATS, CHOICES = 0, 1, 2  # a slot's sets
PARENT, OPEN, PRIME, POWER, KEY, IMAGE_KEY = 0, 1, 2, 3, 4, 6  # its notes
TOTAL, PRODUCT = 0, 1  # its numbers
LIVE, REGION, WORK = 0, 1, 2  # rows of `work`, which has two more for beats


@inner
def _beats_of(masks: Array, m: int, cycle: Array, entries: Array, beats: Array) -> int:
    for v in range(len(cycle)):
        beats[v] = 0
    add_struck(masks, m, entries, beats[: len(cycle)])
    count = 0
    for v in range(len(cycle)):
        beats[v] &= cycle[v]
        count += bit_count(beats[v])
    return count


@inner
def _enter(masks: Array, m: int, cycle: Array, work: Array, beats: Array, entry: int) -> bool:
    """Narrow `work[LIVE]` to what goes with the entry."""
    live, clashing = work[LIVE], masks[moved(CLASHING, m, entry) :]
    for v in range(len(live)):
        live[v] &= ~clashing[v]
    left, dirty = work[WORK + 1, : len(cycle)], work[WORK + 2, : len(cycle)]
    for v in range(len(cycle)):
        left[v] = dirty[v] = beats[v]
    return settle(masks, m, live, left, dirty, work[WORK])


@kernel
def step(masks: Array, m: int, cycle: Array, work: Array, entry: int) -> int:
    """One step for a caller outside, on `work[LIVE]`. The answer is 0 at a dead end.

    An entry is entered. Given -1 instead, it moves a region to `work[REGION]`, puts the choices
    to branch on in `work[WORK]`, and gives the region's size.
    """
    live, region = work[LIVE], work[REGION]
    if entry >= 0:
        _beats_of(masks, m, cycle, live, region)
        return int(_enter(masks, m, cycle, work, region, entry))
    size = take_region(masks, m, live, region, work[WORK])
    _beats_of(masks, m, cycle, region, work[WORK + 1])
    choose(masks, m, region, work[WORK + 1, : len(cycle)], work[WORK])
    return size


@kernel
def advance(
    masks: Array,
    m: int,
    cycle: Array,
    unit: int,
    barred: Array,
    prime: int,
    coset: Array,
    classes: Array,
    levels: Array,
    inversion: Array,
    numbers: Array,
    table: Array,
    store: Array,
    sets: Array,
    notes: Array,
    values: Array,
    work: Array,
    scratch: Array,
    cursor: Array,
) -> None:
    """Count the tilings by the settled entries `work[LIVE]`, into `values[0, PRODUCT]`.

    `cursor` holds the top slot, which is -1 at the start and 0 at the end, and the nodes left.
    Only the beats in `cycle` are looked at, of which an entry strikes `unit`. The search also
    stops when the cache has no room. `prime` is 1 for a plain count, and else `coset` is its
    coset 0.
    """
    top, nodes = cursor[0], cursor[1]
    live, words, small, listed = work[LIVE], work.shape[1], scratch[5], scratch[6]
    splitting = top < 0
    if splitting:
        top, notes[0, PRIME] = 0, prime
    while top or splitting:
        note, total, product = notes[top], values[top, TOTAL], values[top, PRODUCT]
        if splitting:
            # Multiply together the regions that are known, and put the others on the stack.
            splitting, parent = False, top
            product[0] = product[1] = 1
            while product[0]:
                region, note = sets[top + 1, ENTRIES], notes[top + 1]
                size = take_region(masks, m, live, region, work[WORK])
                if size <= 1:
                    if size:
                        continue
                    break
                beats = _beats_of(masks, m, cycle, region, sets[top + 1, BEATS])
                inside = outside = 0
                for w in range(words):
                    inside |= region[w] & coset[w]
                    outside |= region[w] & ~coset[w]
                p = prime if inside and outside else 1
                power = 1 if inside else max(notes[parent, PRIME] - 1, 1)
                if beats % unit or beats == unit:
                    small[0], small[1] = 1, size if beats == unit else 0
                    multiply_by_power(product, small, power)
                    continue
                key, image = note[KEY : KEY + 2], note[IMAGE_KEY : IMAGE_KEY + 2]
                size = 0
                for w in range(words):
                    word = region[w]
                    while word:
                        listed[size] = 64 * w + lowest_bit(word)
                        word &= word - 1
                        size += 1
                for half in range(2):
                    value = numbers[TARGET, half, beats // unit] ^ numbers[COSETS, half, p]
                    image[half] = value
                    for i in barred:
                        value ^= numbers[BARRED, half, i]
                    for i in range(size):
                        value ^= numbers[ENTRY, half, listed[i]]
                    key[half] = value
                place = table[row_of(table, key), 2]
                if not place:
                    some = listed[:size]
                    add_image(classes, levels, inversion, numbers, barred, some, p, scratch, image)
                    place = table[row_of(table, image), 2]
                    if place:
                        point(table, store, key, place)
                if place:
                    multiply_by_power(product, store[place:], power)
                else:
                    top += 1
                    note[PARENT], note[OPEN], note[PRIME], note[POWER] = parent, 0, p, power
            continue
        if 2 * (store[1] + m + 2) > len(table) or store[0] + values.shape[2] > len(store):
            break
        above, choices = values[note[PARENT], PRODUCT], sets[top, CHOICES]
        key, image = note[KEY : KEY + 2], note[IMAGE_KEY : IMAGE_KEY + 2]
        if not note[OPEN]:
            place = table[row_of(table, image), 2]  # a twin may have been counted meanwhile
            if place or not above[0]:
                if place:
                    multiply_by_power(above, store[place:], note[POWER])
                    point(table, store, key, place)
                top -= 1
                continue
            if nodes <= 0:
                break
            nodes -= 1
            note[OPEN], total[0], product[0] = 1, 0, 0
            first = work[WORK + 1, : len(cycle)]
            for w in range(len(cycle)):
                first[w] = sets[top, BEATS, w] & (coset[w] if note[PRIME] > 1 else -1)
            choose(masks, m, sets[top, ENTRIES], first, choices)
        add(total, product)
        product[0], entry = 0, -1
        for w in range(words):
            live[w] = sets[top, ENTRIES, w]
            if entry < 0 and choices[w]:
                entry = 64 * w + lowest_bit(choices[w])
                choices[w] &= choices[w] - 1
        if entry >= 0:
            splitting = _enter(masks, m, cycle, work, sets[top, BEATS], entry)
        else:
            place = keep(store, total)
            point(table, store, key, place)
            point(table, store, image, place)
            multiply_by_power(above, store[place:], note[POWER])
            top -= 1
    cursor[0], cursor[1] = top, nodes
