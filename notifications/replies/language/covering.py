"""Understanding all of a reply: each of its words must be part of some phrase that we know."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

_LONGEST_PHRASE, _LONGEST_REPLY = 16, 60
_JOINS = {"and", "but", "so", "then", "pero"}
_LEFT_HANGING = re.compile(r"\b(?:and|but|so|pero|i|im|we|will|ill|is)$")


@dataclass(frozen=True)
class Context:
    """The words of the sender's own name and title, and of the message that they answer."""

    own: frozenset[str] = frozenset()
    message: frozenset[str] = frozenset()


class Phrase:
    """A pattern may leave a blank, as its group `blank`. Then `fits` judges what fills it.

    One that stands `apart` is a whole clause, or is parted from the rest by "and" or "but".
    """

    def __init__(
        self,
        role: str,
        pattern: str,
        fits: Callable[[str, Context], bool] | None = None,
        apart: bool = False,
    ) -> None:
        self.role, self.pattern, self.fits, self.apart = role, re.compile(pattern), fits, apart

    def matches(self, words: str, context: Context) -> bool:
        found = self.pattern.fullmatch(words)
        return bool(found and (self.fits is None or self.fits(found["blank"], context)))


class Part(NamedTuple):
    role: str
    words: str


def cover(clauses: list[str], phrases: Sequence[Phrase], context: Context) -> list[Part] | None:
    """The reply as a run of phrases, or None if any word is left over."""
    if sum(len(clause.split()) for clause in clauses) > _LONGEST_REPLY:
        return None
    if clauses and _LEFT_HANGING.search(clauses[-1]):
        return None
    parts: list[Part] = []
    for clause in clauses:
        if (found := _cover_clause(clause.split(), phrases, context)) is None:
            return None
        parts += found
    return parts


def _cover_clause(
    words: list[str], phrases: Sequence[Phrase], context: Context
) -> list[Part] | None:
    """Of all the ways, the one that leaves least to blanks, and then has the fewest phrases."""
    best: dict[int, tuple[int, list[Part]]] = {0: (0, [])}
    for start in range(len(words)):
        if start not in best:
            continue
        so_far, parts = best[start]
        for end in range(start + 1, min(len(words), start + _LONGEST_PHRASE) + 1):
            span = " ".join(words[start:end])
            beside = {*words[:start][-1:], *words[end:][:1]}
            for phrase in (one for one in phrases if beside <= _JOINS or not one.apart):
                cost = so_far + 1 + (10 * (end - start) if phrase.fits else 0)
                if (end not in best or cost < best[end][0]) and phrase.matches(span, context):
                    best[end] = cost, [*parts, Part(phrase.role, span)]
    return best[len(words)][1] if len(words) in best else None
