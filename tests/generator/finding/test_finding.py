"""`find_canons` against the full lists, where SQL answers each question in its own way."""

import random

import pytest
from expected import table

from vuza.generator import check_canon
from vuza.generator.finding import answers
from vuza.generator.rhythms.arithmetic import divisors
from vuza.queries import connect, find_canons

LISTED = (72, 108, 120, 144, 168, 180)
FEW = 40
CONDITIONS = {
    "longest": "longest <= {}",
    "shortest": "shortest >= {}",
    "span": "span <= {}",
    "motif": "contains(twice, ',{},')",
    "palindromic": "palindromic",
    "primitive": "primitive",
    "divisor": "list_contains(divisors, {})",
}


@pytest.fixture(autouse=True)
def no_hints(monkeypatch):
    monkeypatch.setattr(answers, "hints", lambda *_: ())


@pytest.fixture(scope="module")
def lists():
    with connect() as database:
        database.execute(
            """CREATE TEMP TABLE listed AS
            SELECT period, size, label, kind, divisors, palindromic, shortest, longest,
                   period - longest AS span, list_reduce(divisors, lambda a, b: gcd(a, b)) = 1
                   AS primitive, replace((durations || durations)::TEXT, ' ', '')
                   .replace('[', ',').replace(']', ',') AS twice
            FROM rhythms WHERE period <= 180 ORDER BY period, size"""
        )
        yield database


def meeting(n, wishes):
    """SQL for the listed rhythms that meet the wishes."""
    conditions = [f"period = {n}"]
    for name, _, value in (wish.partition("=") for wish in wishes):
        if value != "least":
            condition = CONDITIONS[name.removeprefix("not-")].format(value)
            conditions.append(f"NOT {condition}" if name.startswith("not-") else condition)
    return f"(FROM listed WHERE {' AND '.join(conditions)})"


def pairs(lists, n, voices, inner, outer):
    """The number of canons, and the least value of each measure among them."""
    kinds = """(SELECT size, divisors, count(*) k, min(longest) longest, min(span) span
        FROM {} GROUP BY ALL)"""
    names = ("a.longest", "a.span", "b.longest", "b.span")
    number, *least = lists.execute(
        f"""SELECT sum(a.k * b.k), {", ".join(f"min({name})" for name in names)}
        FROM {kinds.format(meeting(n, inner))} a, {kinds.format(meeting(n, outer))} b
        WHERE a.size * b.size = {n} AND b.size = {voices or "b.size"}
          AND NOT list_has_any(a.divisors, b.divisors)"""
    ).fetchone()
    return number or 0, dict(zip(names, least, strict=True))


def agrees(lists, n, voices, inner, outer, seed=0):
    """Returns the number of canons that exist."""
    finding = find_canons(n, FEW, voices=voices, inner=inner, outer=outer, seed=seed)
    (number, least), bound = pairs(lists, n, voices, inner, outer), None
    for name, value in least.items():
        wishes = inner if name[0] == "a" else outer
        if f"{name[2:]}=least" in wishes and (bound := value):
            wishes.append(f"{name[2:]}={value}")
            number, _ = pairs(lists, n, voices, inner, outer)
    question = n, voices, inner, outer
    assert (finding.least, finding.complete) == (bound, True), question
    assert len(set(finding.canons)) == len(finding.canons) == min(number, FEW), question
    assert all(voices in (None, b.size) and check_canon(a, b) for a, b in finding.canons[:3])
    for wishes, found in zip((inner, outer), zip(*finding.canons, strict=True), strict=False):
        labels = {rhythm.label for rhythm in set(found) if rhythm == rhythm.normal_form()}
        sql = f"SELECT count(*) FROM {meeting(n, wishes)} WHERE label IN {(*labels, '')}"
        assert lists.execute(sql).fetchone() == (len(set(found)),), question
    return number


@pytest.mark.parametrize("role", [0, 1])
@pytest.mark.parametrize(
    ("n", "voices", "wish", "exists"),
    [
        (72, 6, "longest=least", True),
    ],
)
def test_each_wish(lists, n, voices, wish, exists, role):
    question = (n // voices, [], [wish]) if role else (voices, [wish], [])
    assert bool(agrees(lists, n, *question)) == exists


def wishes_near(lists, n, size, chance, most):
    """Wishes that a listed rhythm just meets or just misses, so that both answers are common."""
    sql = f"SELECT twice FROM listed WHERE period = {n} AND size = {size} ORDER BY hash(label, $1)"
    (twice,) = lists.execute(f"{sql} LIMIT 1", [chance.randrange(1000)]).fetchone()
    durations = list(map(int, twice.strip(",").split(",")))

    def motif():
        start = chance.randrange(size)
        return "motif=" + ",".join(map(str, durations[start : start + chance.randint(1, 4)]))

    def either(wish):
        return chance.choice(["", "not-"]) + wish

    wishes = [
        f"longest={max(durations) + chance.randint(-1, 4)}",
        f"shortest={min(durations) + chance.choice([0, 0, 1])}",
        f"span={n - max(durations) + chance.randint(-1, 4)}",
        motif(),
        motif(),
        either("palindromic"),
        either("palindromic"),
        either("primitive"),
        either(f"divisor={chance.choice(divisors(n)[:-1])}"),
    ]
    return chance.sample(wishes, chance.randint(0, most))


def random_question(lists, n, chance):
    sizes = lists.execute(f"SELECT size FROM totals_by_size WHERE period = {n} ORDER BY 1")
    (voices,) = chance.choice(sizes.fetchall())
    wishes = [wishes_near(lists, n, size, chance, 3) for size in (n // voices, voices)]
    if chance.random() < 0.3:
        chance.choice(wishes).append(chance.choice(["longest=least", "span=least"]))
    return chance.choice([voices, voices, None]), *wishes


@pytest.mark.parametrize("n", LISTED)
def test_random_combinations(lists, n):
    chance = random.Random(n)
    numbers = [agrees(lists, n, *random_question(lists, n, chance), seed) for seed in range(16)]
    assert min(numbers) == 0 < max(numbers)


@pytest.mark.parametrize(("n", "total"), [(72, 36), (108, 1512), (120, 928)])
def test_with_no_wish_every_canon_is_found(lists, n, total):
    finding = find_canons(n, 2000)
    listed = lists.execute(f"SELECT inner_onsets, outer_onsets FROM canons WHERE period = {n}")
    assert sorted((list(a.onsets), list(b.onsets)) for a, b in finding.canons) == sorted(
        listed.fetchall()
    )
    assert finding.notes == (f"That is all that exist: {total:,} of the 2,000 asked for.",)


@pytest.mark.parametrize("row", table("wishes"), ids=lambda row: " ".join(row.values()))
def test_longer_periods(row):
    wishes = {role: row[role].split() for role in ("inner", "outer")}
    finding = find_canons(int(row["period"]), voices=int(row["voices"]), **wishes)
    assert str(finding.least or ("yes" if finding else "no")) == row["answer"]
