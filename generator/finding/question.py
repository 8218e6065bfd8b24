"""A question: a period, perhaps a number of voices, and the wishes of each voice."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..methods.encoding import check_literals
from ..rhythms.arguments import check_several
from ..rhythms.errors import InputError
from .wishes import Wish, parse_wish

_ROLES = ("inner", "outer")
Asked = tuple[int, Wish]  # with 0 for the inner voice, or 1 for the outer


@dataclass(frozen=True)
class Question:
    period: int
    voices: int | None
    each: tuple[Asked, ...] = ()

    def asking(self, each: Iterable[Asked]) -> "Question":
        """Sorted, so that the order in which wishes are typed does not change what is found."""
        return replace(self, each=tuple(sorted(set(each))))

    def wishes(self, role: int) -> tuple[Wish, ...]:
        return tuple(wish for whose, wish in self.each if whose == role)

    @property
    def least(self) -> list[Asked]:
        """The wish that asks for the least, if there is one."""
        return [(role, wish) for role, wish in self.each if wish.is_least]

    def option_at(self, bound: int) -> str:
        """The wish for the least as it is typed, with a bound in place of `least`."""
        ((role, wish),) = self.least
        return as_option(role, wish.within(bound))


def as_option(role: int, wish: Wish) -> str:
    return f"--{_ROLES[role]} {wish}"


def parse_question(n: int, voices: int | None, *wishes: Iterable[str]) -> Question:
    """From the texts for the inner voice and those for the outer."""
    # The smallest voice, of 6 onsets, has n clauses that are each as long as the other voice.
    check_literals(n * n // 6, f"a search of period {n}", "Choose a shorter period.")
    question = Question(n, voices).asking(
        (role, parse_wish(text, n))
        for role, texts in enumerate(wishes)
        for text in check_several(texts, _ROLES[role], "['longest=8', 'palindromic']")
    )
    if len(question.least) > 1:
        options = " and ".join(as_option(*one) for one in question.least)
        raise InputError(
            f"Only one wish can ask for the least, not {options}. Give the rest a number."
        )
    return question
