"""`find_canons` against the full lists, where SQL answers each question in its own way."""

import random
import re
import time
from functools import cache, partial
from itertools import accumulate, islice

import pytest
from expected import table

from vuza.catalog import Progress
from vuza.generator import IncompleteError, Rhythm, VuzaError, check_canon, complements
from vuza.generator.finding import answers, candidates
from vuza.generator.finding.wishes import opening
from vuza.generator.rhythms.arithmetic import divisors
from vuza.queries import connect, find_canons
from vuza.queries.sampling import vouching

LISTED = (72, 108, 120, 144, 168, 180)
FEW = 25
CONDITIONS = {
    "longest": "longest <= {}",
    "shortest": "shortest >= {}",
    "span": "span <= {}",
    "motif": "contains(twice, ',{},')",
    "contains": "repeat(beats, 2) LIKE '%{}%'",
    "is": "contains(twice, ',{0},') AND len([{0}]) = size",  # as durations
    "palindromic": "palindromic",
    "primitive": "primitive",
    "divisor": "list_contains(divisors, {})",
}


@pytest.fixture(autouse=True)
def no_hints(monkeypatch):
    monkeypatch.setattr(answers, "hints", lambda *_: ())


@pytest.fixture(autouse=True, scope="module")
def catalog_read_once():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("vuza.queries.finding.vouching", cache(vouching))
        yield


@pytest.fixture(scope="module")
def lists():
    with connect() as database:
        database.execute(
            """CREATE TEMP TABLE listed AS
            SELECT period, size, label, kind, divisors, palindromic, shortest, longest,
                   array_to_string([rpad('x', d, '-') FOR d IN durations], '') AS beats,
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
        if name == "contains":
            onsets = set(map(int, value.split(",")))
            value = "".join("x" if beat in onsets else "_" for beat in range(max(onsets) + 1))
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


def agrees(lists, n, voices, inner, outer, seed=0, most=FEW):
    """Returns the number of canons that exist."""
    finding = find_canons(n, most, voices=voices, inner=inner, outer=outer, seed=seed)
    (number, least), bound = pairs(lists, n, voices, inner, outer), None
    for name, value in least.items():
        wishes = inner if name[0] == "a" else outer
        if f"{name[2:]}=least" in wishes and (bound := value):
            wishes.append(f"{name[2:]}={value}")
            number, _ = pairs(lists, n, voices, inner, outer)
    question = n, voices, inner, outer
    assert (finding.least, finding.complete) == (bound, True), question
    assert len(set(finding.canons)) == len(finding.canons) == min(number, most), question
    assert all(voices in (None, b.size) and check_canon(a, b) for a, b in finding.canons[:3])
    for wishes, found in zip((inner, outer), zip(*finding.canons, strict=True), strict=False):
        labels = {rhythm.label for rhythm in set(found) if rhythm == rhythm.normal_form()}
        sql = f"SELECT count(*) FROM {meeting(n, wishes)} WHERE label IN {(*labels, '')}"
        assert lists.execute(sql).fetchone() == (len(set(found)),), question
    return number


@pytest.mark.parametrize(
    ("n", "size", "met", "unmet"),
    [
        (180, 30, "longest=8", "longest=7"),
        (144, 12, "shortest=7", "shortest=8"),
        (168, 14, "span=90", "span=89"),
        (72, 6, "motif=8,2,8,8,38,8", "motif=8,8,8"),
        (108, 18, "palindromic span=90", "palindromic span=60"),
        (144, 12, "not-palindromic span=110", "palindromic not-palindromic"),
        (144, 6, "palindromic", "not-palindromic"),
        (120, 12, "not-palindromic", "palindromic"),
        (144, 12, "primitive", "primitive not-divisor=1 not-divisor=3 not-divisor=9"),
        (168, 12, "primitive", "not-primitive"),
        (180, 6, "not-primitive", "primitive"),
        (120, 6, "divisor=40", "divisor=4"),
        (168, 6, "not-divisor=56", "not-divisor=2"),
        (144, 24, "longest=least", "longest=least span=103"),
        (180, 18, "span=least", "span=least shortest=6"),
        (72, 12, "contains=0,1,5", "contains=0,1,2"),
        (144, 12, "contains=0,9,16 palindromic", "contains=0,9,16 contains=0,1,2,3"),
        (72, 6, "is=8,8,2,8,8,38 palindromic span=least", "is=8,8,2,8,8,38 longest=37"),
        (72, 6, "is=38,8,8,2,8,8 is=2,8,8,38,8,8", "is=8,8,8,2,8,38"),
    ],
)
def test_each_wish_on_each_voice(lists, n, size, met, unmet):
    for wishes in (met, unmet):
        as_inner = agrees(lists, n, n // size, wishes.split(), [])
        assert as_inner == agrees(lists, n, size, [], wishes.split())
        assert bool(as_inner) == (wishes == met)


@pytest.mark.parametrize("wishes", ["", "palindromic", "not-palindromic", "span=least"])
def test_a_crowded_solver_still_gives_each_canon_once(lists, monkeypatch, wishes):
    monkeypatch.setattr(candidates, "_MOST_BARRED", -1)
    assert 0 < agrees(lists, 120, None, wishes.split(), [], most=1000) < 1000


def wishes_near(lists, n, size, chance, most):
    """Wishes that a listed rhythm just meets or just misses, so that both answers are common."""
    sql = f"SELECT twice FROM listed WHERE period = {n} AND size = {size} ORDER BY hash(label, $1)"
    (twice,) = lists.execute(f"{sql} LIMIT 1", [chance.randrange(1000)]).fetchone()
    durations = list(map(int, twice.strip(",").split(",")))

    def motif():
        start = chance.randrange(size)
        return "motif=" + ",".join(map(str, durations[start : start + chance.randint(1, 4)]))

    def some_onsets():
        """Half the time with one beat that is out of step."""
        onsets = list(accumulate(durations[chance.randrange(size) :][: size - 1]))
        beats = {0, *chance.sample(onsets, 2), chance.choice([0, chance.randrange(n)])}
        return "contains=" + ",".join(map(str, sorted(beats)))

    def either(wish):
        return chance.choice(["", "not-"]) + wish

    wishes = [
        f"longest={max(durations) + chance.randint(-1, 4)}",
        f"shortest={min(durations) + chance.choice([0, 0, 1])}",
        f"span={n - max(durations) + chance.randint(-1, 4)}",
        motif(),
        motif(),
        some_onsets(),
        some_onsets(),
        "is=" + ",".join(map(str, durations[2 : size + 2])),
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
def test_random_combinations(lists, n, monkeypatch):
    chance, numbers = random.Random(n), []
    for seed in range(10):
        # With the least budget even these periods are hard, and get the clauses for hard cases.
        monkeypatch.setattr(candidates, "FIRST_BUDGET", 1 if seed % 2 else 300)
        numbers.append(agrees(lists, n, *random_question(lists, n, chance), seed))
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


@pytest.mark.parametrize("wish", ["longest=least", "palindromic longest=least", "shortest=3"])
def test_numbering_the_onsets_loses_no_rhythm(lists, monkeypatch, wish):
    monkeypatch.setattr(candidates, "FIRST_BUDGET", 1)
    assert agrees(lists, 144, 6, wish.split(), [], most=2000)


@pytest.mark.parametrize(
    ("voices", "inner", "outer"),
    [
        (None, "contains=0,1,2", ""),
        (10, "", ""),
        (None, "divisor=5", "primitive"),
        (None, "not-divisor=5", ""),  # which every rhythm of period 72 meets
        (None, "motif=1,100", ""),
        (6, "longest=8 contains=0,1,2", "span=least"),
        (None, "primitive", "primitive"),
        (7, "", ""),
        (None, "divisor=7 primitive", "primitive"),  # which makes no sense at the last period
    ],
)
def test_a_range_gives_the_least_period(lists, voices, inner, outer):
    inner, outer = inner.split(), outer.split()
    having = (n for n in LISTED if pairs(lists, n, voices, inner, outer)[0])
    finding = find_canons(range(1, 181), voices=voices, inner=inner, outer=outer)
    assert [a.period for a, _ in finding.canons] == list(islice(having, 1))
    assert "the 6 periods from 72 to 180" in finding.notes[0]


def test_a_range_says_what_the_periods_passed_over_rest_on():
    _, grounds = find_canons([1008, 72], inner=["primitive"], outer=["primitive"], voices=6).notes
    assert grounds.startswith("Period 1008: ") and grounds.endswith("but not refereed.")


@pytest.mark.parametrize(
    ("period", "typed"),
    [
        (None, "(8 8 2 8 8 38)"),
        (None, "v72k6r01b55wwe6sgw"),
        (None, "72.6.ze1s3j7hmmha3amc"),
        (None, "{0,8,16} + {0,18} mod 72"),
        (72, "(1 + x^8 + x^16)(1 + x^18)"),
        (range(72, 145), "5 13 21 23 31 39"),
        (range(72, 145), "72.6.ze1s3j7hmmha3amc"),
    ],
)
def test_a_kept_voice_has_all_its_complements(period, typed):
    kept = Rhythm(72, [0, 8, 16, 18, 26, 34])
    finding = find_canons(period, 10, outer=[f" IS = {typed}"])
    assert sorted(finding.canons) == sorted((a, kept.normal_form()) for a in complements(kept))


@pytest.mark.parametrize(
    ("wishes", "onset"),
    [
        ("primitive", None),
        ("motif=1", None),
        ("motif=38,8", 18),
        ("contains={3,19,21}", 56),
        ("is=0,2,10,18,56,64 contains=0,38", 18),
        ("contains=0,38 motif=8,2", 64),
        ("is=8,2,8,8,38,8", 64),
    ],
)
def test_where_a_wish_begins(wishes, onset):
    assert opening(Rhythm(72, [0, 2, 10, 18, 56, 64]), wishes.split()) == onset


def test_the_library_passes_ctrl_c_on(monkeypatch):
    def report(self, name, total):
        if name.startswith("Finding"):
            raise KeyboardInterrupt

    monkeypatch.setattr(Progress, "stage", report)
    with pytest.raises(KeyboardInterrupt):
        find_canons(72)


def test_a_seed_repeats_and_others_reach_every_canon():
    found = partial(find_canons, 72, voices=6, inner=["longest=least"], outer=["span=34"])
    assert found(seed=3) == found(seed=3)
    assert {found(seed=seed).canons[0] for seed in range(12)} == set(found(count=99).canons)
    assert len(found(count=99).canons) == 2


def test_the_first_canons_share_no_voice():
    canons = find_canons(360, 6, voices=6, inner=["longest=9"], seed=1).canons
    assert len({rhythm for canon in canons for rhythm in canon}) == 12


@pytest.mark.parametrize(
    ("stage", "note"),
    [
        (r"longest=\d\d?$", "is only the best found. It is not proved to be the least."),
        ("Finding", "of 50 canons found. There may be more."),
    ],
)
def test_what_time_cuts_short_says_so(monkeypatch, stage, note):
    def report(self, name, total):
        if re.search(stage, name):
            monkeypatch.setattr("time.time", lambda now=time.time: now() + 601)

    monkeypatch.setattr(Progress, "stage", report)
    with pytest.raises(IncompleteError, match=note) as cut:
        find_canons(180, 50, voices=6, inner=["longest=least"], timeout=600)
    finding, proved = cut.value.found, stage == "Finding"
    assert len(finding.canons) == 1 and not finding.complete
    assert finding.least == (8 if proved else None)
    assert any("The least" in note for note in finding.notes) == proved


def test_counts_settle_primitive_voices_with_no_solver(monkeypatch):
    wishes = {"inner": ["primitive"], "outer": ["primitive"]}
    with monkeypatch.context() as patch:
        patch.delattr(candidates.Candidates, "solve")
        assert not find_canons(range(72, 361), **wishes)
    ((inner, outer),) = find_canons([360, 900], **wishes).canons
    assert (inner.period, inner.size, outer.size) == (900, 30, 30)


def test_a_number_of_voices_needs_only_its_own_splits():
    ((inner, outer),) = find_canons(3600, voices=6, timeout=600).canons
    assert (inner.size, outer.size) == (600, 6)


def test_one_canon_of_a_long_period_tries_the_fewest_voices_first(monkeypatch):
    def work_out(*arguments):
        tried.append(arguments[-1])
        return real(*arguments)

    tried, real = [], answers.work_out
    monkeypatch.setattr(answers, "work_out", work_out)
    assert find_canons(3600).canons[0][1].size == 6 and tried == [6]
    ((_, outer),) = find_canons(1080, outer=["primitive", "contains=0,1"]).canons
    assert outer.size > 6 and tried == [6, 6, None]


def test_a_wrong_canon_is_never_given(monkeypatch):
    monkeypatch.setattr(candidates, "write_wish", lambda *_: None)
    with pytest.raises(VuzaError, match="not a Vuza canon with these wishes"):
        find_canons(72, voices=6, inner=["motif=1,1,1,1"])


@pytest.mark.parametrize(
    ("n", "voices", "grounds"),
    [
        (900, 30, []),
        (1680, 6, ["but not refereed."]),
        (1800, 6, ["but not refereed."]),
        (1800, 30, ["It gives T2, which no refereed work proves here."]),
    ],
)
def test_none_says_what_it_rests_on(n, voices, grounds):
    verdict, *notes = find_canons(n, voices=voices, inner=["longest=2"]).notes
    assert verdict == f"No Vuza canon of period {n} with {voices} voices meets --inner longest=2."
    assert len(notes) == len(grounds) and all(map(str.endswith, notes, grounds))
