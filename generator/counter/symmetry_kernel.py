"""The compiled key of a region, up to symmetry.

Z_m is a product of trees, one for each prime power, whose leaves are the residues read from the
lowest digit. gcd(x - y, m) depends only on where x and y part in each tree, so reordering the
children of any node keeps every clash. Colours only steer that reordering: a poor colouring
costs a miss in the cache, and never a wrong count.
"""

from ..methods.compiled import inner
from ..rhythms.rows import Array

# The tables of `numbers`, each with two random words for every x from 0 to m.
ENTRY, IMAGE, BARRED, TARGET = 0, 1, 2, 3


@inner
def _mixed(colour: int) -> int:
    colour = (colour ^ (colour >> 31)) * 0x5851F42D4C957F2D
    return colour ^ (colour >> 29)


@inner
def _sum_by_class(classes: Array, entries: Array, colours: Array, sums: Array) -> None:
    """Add up the colours in each residue class of each divisor."""
    for i in range(len(sums)):
        sums[i] = 0
    for i in range(len(entries)):
        own, colour = classes[entries[i]], colours[i]
        for d in range(len(own)):
            sums[own[d]] += colour


@inner
def _recolour(classes: Array, entries: Array, colours: Array, sums: Array, weights: Array) -> None:
    for i in range(len(entries)):
        own, colour = classes[entries[i]], colours[i]
        for d in range(len(own)):
            colour += sums[own[d]] * weights[d]
        colours[i] = _mixed(colour)
    _sum_by_class(classes, entries, colours, sums)


@inner
def add_image(
    classes: Array,
    levels: Array,
    inversion: Array,
    numbers: Array,
    barred: Array,
    entries: Array,
    scratch: Array,
    key: Array,
) -> None:
    """Add to `key` the numbers of the region's image, and of the barred gcds that occur in it.

    `classes[x, i]` is where `sums` keeps x modulo divisor i. A row of `levels` is one level of a
    tree: its prime, its nodes, and where `sums` keeps them. `inversion[i]` takes the numbers of
    pairs that agree modulo each divisor to the number whose gcd is exactly divisor i.
    """
    colours, images, sums, ranks, pairs = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    weights, count = numbers[ENTRY, 0], classes.shape[1]
    for d in range(count):
        pairs[d] = 0
    for i in range(len(entries)):
        colours[i], images[i] = 1, 0
    _sum_by_class(classes, entries, colours, sums)
    for x in entries:
        own = classes[x]
        for d in range(count):
            pairs[d] += sums[own[d]]
    for i in barred:
        exact = 0
        for d in range(i, count):
            exact += inversion[i, d] * pairs[d]
        if exact:
            key[0] ^= numbers[BARRED, 0, i]
            key[1] ^= numbers[BARRED, 1, i]
    _recolour(classes, entries, colours, sums, weights)

    tied = True
    for level in range(len(levels)):
        p, nodes, d = levels[level, 0], levels[level, 1], levels[level, 2]
        if tied:  # the order that was chosen among equals tells other nodes apart
            _recolour(classes, entries, colours, sums, weights)
        tied, first, step = False, classes[0, d], nodes // p
        for node in range(nodes):
            colour, rank = sums[first + node], 0
            for other in range(node % step, nodes, step):
                equal = sums[first + other] == colour and other < node
                tied |= equal and colour != 0
                rank += equal or sums[first + other] < colour
            ranks[first + node] = rank
        for i in range(len(entries)):
            rank = ranks[classes[entries[i], d]]
            images[i] = images[i] * p + rank
            colours[i] = _mixed(colours[i] + rank)
    for i in range(len(entries)):
        key[0] ^= numbers[IMAGE, 0, images[i]]
        key[1] ^= numbers[IMAGE, 1, images[i]]
