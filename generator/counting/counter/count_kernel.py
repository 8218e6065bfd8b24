"""The compiled search of the counter. Its stack is in arrays, so it can stop and go on.

A region's count is the sum, over the ways to strike one of its beats, of the product of the
counts of the regions that are then left. A slot of the stack is a region: one being branched on,
or one that waits to be a factor of its parent's product.

Entries come in orbits (see `orbits`), and in a plain count each is alone. Of regions that share
orbits only one is counted. Its orbits are then what it has of each.
"""

from typing import NamedTuple

from ...rhythms.compiled import bit_count, inlined, inner, kernel, lowest_bit
from ...rhythms.rows import Array
from .cache_kernel import add, keep, multiply, row_of
from .cycles import CLASHES, LIVE, ORBIT, REGION, SETTLE, SPLIT, WORK, Trees
from .region_kernel import add_struck, choose, settle, take_images, take_region
from .symmetry_kernel import TARGET, add_image

ENTRIES, BEATS, CHOICES = 0, 1, 2  # a slot's sets
PARENT, OPEN, KEY = 0, 1, 2  # its notes
TOTAL, PRODUCT = 0, 1  # its numbers


class Task(NamedTuple):
    masks: Array  # see `region_kernel`
    m: int
    orbits: Array  # see `cycles`
    cycle: Array  # the only beats that are looked at
    turns: Array  # for each beat, when to branch on it
    unit: int  # how many beats of the cycle an entry strikes
    barred: Array


class Cache(NamedTuple):
    table: Array
    store: Array


class Stack(NamedTuple):
    work: Array
    sets: Array
    notes: Array
    values: Array
    scratch: Array
    cursor: Array  # the top slot, which is -1 at the start and 0 at the end, and the nodes left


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


@inlined
def _enter(
    masks: Array, m: int, orbits: Array, cycle: Array, work: Array, beats: Array, entry: int
) -> bool:
    """Narrow `work[LIVE]` to what strikes the beats, and goes with the entry if there is one."""
    live = work[LIVE]
    for v in range(len(live) if entry >= 0 else 0):
        live[v] &= ~masks[orbits[CLASHES, entry] + v]
    left, dirty = work[WORK + 1, : len(cycle)], work[WORK + 2, : len(cycle)]
    for v in range(len(cycle)):
        left[v] = dirty[v] = beats[v]
    return settle(masks, m, orbits, live, left, dirty, work[WORK])


@kernel
def step(
    masks: Array, m: int, orbits: Array, cycle: Array, turns: Array, work: Array, entry: int
) -> int:
    """One step for a caller outside, on `work[LIVE]`. The answer is 0 at a dead end.

    An entry is entered. `SETTLE` enters none, and asks for every beat. `SPLIT` moves a region to
    `work[REGION]`, puts the choices to branch on in `work[WORK]`, and gives the region's size.
    """
    live, region = work[LIVE], work[REGION]
    if entry != SPLIT:
        _beats_of(masks, m, cycle, live, region)
        beats = cycle if entry == SETTLE else region
        return int(_enter(masks, m, orbits, cycle, work, beats, entry))
    size = take_region(masks, m, live, region, work[WORK])
    _beats_of(masks, m, cycle, region, work[WORK + 1])
    choose(masks, m, turns, region, work[WORK + 1, : len(cycle)], work[WORK])
    return size


@inlined
def _place_of(task: Task, trees: Trees, cache: Cache, stack: Stack, slot: int, target: int) -> int:
    """Write the key of a slot's region, of which a tiling has `target` entries.

    The answer is the place of its count in the cache, or 0 if neither it nor a twin is there.
    """
    region, key, listed = stack.sets[slot, ENTRIES], stack.notes[slot, KEY:], stack.scratch[6]
    size = 0
    for w in range(len(region)):
        word = region[w]
        while word:
            listed[size] = 64 * w + lowest_bit(word)
            word &= word - 1
            size += 1
    key[0], key[1] = trees.numbers[TARGET, 0, target], trees.numbers[TARGET, 1, target]
    add_image(trees, task.barred, task.orbits[ORBIT], listed[:size], stack.scratch, key)
    place: int = cache.table[row_of(cache.table, key), 2]
    return place


@inlined
def _split(task: Task, trees: Trees, cache: Cache, stack: Stack, parent: int) -> int:
    """Multiply the known regions of `work[LIVE]`, and stack the others. It gives the new top."""
    top, product, small = parent, stack.values[parent, PRODUCT], stack.scratch[5]
    product[0] = product[1] = 1
    while product[0]:
        region, note = stack.sets[top + 1, ENTRIES], stack.notes[top + 1]
        size = take_region(task.masks, task.m, stack.work[LIVE], region, stack.work[WORK])
        if size == 0:
            break
        if size == 1:
            continue
        beats = _beats_of(task.masks, task.m, task.cycle, region, stack.sets[top + 1, BEATS])
        images, theirs = stack.work[REGION], stack.work[WORK]
        others = take_images(task.orbits, stack.work[LIVE], region, images)
        # An image that had more beats to strike than the region could not strike them all.
        if _beats_of(task.masks, task.m, task.cycle, images, theirs) * size != beats * others:
            product[0] = 0
            break
        if beats % task.unit or beats == task.unit:  # no tiling, or one of a single entry
            small[0], small[1] = 1, size if beats == task.unit else 0
            multiply(product, small)
            continue
        place = _place_of(task, trees, cache, stack, top + 1, beats // task.unit)
        if place:
            multiply(product, cache.store[place:])
        else:
            top += 1
            note[PARENT], note[OPEN] = parent, 0
    return top


@inlined
def _next_choice(sets: Array, live: Array) -> int:
    """Take one of a slot's choices, or -1 if none is left. `live` becomes its region again."""
    entry, choices = -1, sets[CHOICES]
    for w in range(len(live)):
        live[w] = sets[ENTRIES, w]
        if entry < 0 and choices[w]:
            entry = 64 * w + lowest_bit(choices[w])
            choices[w] &= choices[w] - 1
    return entry


@kernel
def advance(task: Task, trees: Trees, cache: Cache, stack: Stack) -> None:
    """Count the tilings by the settled entries `work[LIVE]`, into `values[0, PRODUCT]`.

    It stops early when the nodes are spent, or the cache has no room.
    """
    top, nodes = stack.cursor[0], stack.cursor[1]
    table, store, values = cache.table, cache.store, stack.values
    entered, top = top < 0, max(top, 0)
    while entered or top:
        if entered:
            entered, top = False, _split(task, trees, cache, stack, top)
            continue
        if 2 * store[1] >= len(table) or store[0] + values.shape[2] > len(store):
            break
        note, sets = stack.notes[top], stack.sets[top]
        key = note[KEY:]
        above, beats = values[note[PARENT], PRODUCT], sets[BEATS, : len(task.cycle)]
        # A twin may have been counted while the region waited, or another factor may be 0.
        place = 0 if note[OPEN] else table[row_of(table, key), 2]
        if not place and above[0]:
            if not note[OPEN]:
                if nodes <= 0:
                    break
                nodes -= 1
                note[OPEN], values[top, TOTAL, 0], values[top, PRODUCT, 0] = 1, 0, 0
                choose(task.masks, task.m, task.turns, sets[ENTRIES], beats, sets[CHOICES])
            add(values[top, TOTAL], values[top, PRODUCT])
            values[top, PRODUCT, 0] = 0
            entry = _next_choice(sets, stack.work[LIVE])
            if entry >= 0:
                entered = _enter(
                    task.masks, task.m, task.orbits, task.cycle, stack.work, beats, entry
                )
                continue
            place = keep(table, store, key, values[top, TOTAL])
        if place:
            multiply(above, store[place:])
        top -= 1
    stack.cursor[0], stack.cursor[1] = top, nodes
