"""A text that is being rewritten, and what a rule may ask about the words around a match."""

import re
from collections.abc import Callable

from notifications.content.spoken.vocabulary import COMMON

# Settled words are held aside, and one character of Unicode's private planes stands for them.
_FIRST = 0xF0000
HELD = "\U000f0000-\U0010fffd"
_TOKEN = re.compile(r"[^\W_]+(?:['’][^\W_]+)?|\S")
_REACH = 70


class Spot:
    """A match, with the words and marks on each side of it, nearest first."""

    def __init__(self, match: re.Match[str]) -> None:
        self.match, text = match, match.string
        self.lead = text[max(0, match.start() - _REACH) : match.start()]
        self.rest = text[match.end() : match.end() + _REACH]
        self.before: list[str] = [*reversed(_TOKEN.findall(self.lead)), *[""] * 8]
        self.after: list[str] = [*_TOKEN.findall(self.rest), *[""] * 8]

    def __getitem__(self, group: int | str) -> str:
        return self.match[group] or ""

    def follows(self, pattern: str) -> bool:
        return bool(re.search(rf"(?<!\w)(?:{pattern})\s*\Z", self.lead, re.IGNORECASE))

    def precedes(self, pattern: str) -> bool:
        return bool(re.match(rf"\s*(?:{pattern})(?!\w)", self.rest, re.IGNORECASE))

    @property
    def period(self) -> str:
        """An abbreviation's own period, where it may end the sentence too."""
        following = self.after[0]
        goes_on = following[:1].islower() or following[:1].isdigit() or following in _JOINING
        return "." if self[0].endswith(".") and not goes_on else ""


_JOINING = {*",;:)/&@-", "AND", "OR", "OF", "TO", "AT", "NEAR", "BETWEEN", "FROM", "IN", "IS", "DE"}


def is_name(word: str) -> bool:
    return word[:1].isupper() and word.lower() not in COMMON


class Passage:
    def __init__(self, text: str, spanish: bool) -> None:
        self.text, self.spanish = re.sub(f"[{HELD}]", " ", text), spanish
        self._held: list[str] = []

    def rewrite(self, pattern: str, rule: Callable[[Spot], str | None]) -> None:
        """A rule that returns None leaves the words as they are."""

        def replace(match: re.Match[str]) -> str:
            try:
                words = rule(Spot(match))
            except LookupError:  # A letter that only looks like ours must not fail a call.
                words = None
            return match[0] if words is None else words

        self.text = re.sub(pattern, replace, self.text)

    def settled(self, words: str) -> str:
        self._held.append(self._released(words))
        return chr(_FIRST + len(self._held) - 1)

    def pick(self, both: str) -> str:
        """From "English|Spanish", or one form for the two."""
        return both.split("|")[-1 if self.spanish else 0]

    def _released(self, text: str) -> str:
        return re.sub(f"[{HELD}]", lambda held: self._held[ord(held[0]) - _FIRST], text)

    def finished(self) -> str:
        return " ".join(self._released(self.text).split())
