"""Finding names by the starts of their words."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from typing import Generic, TypeVar

from rapidfuzz import fuzz, process

from directory.places.addresses import usps
from directory.places.addresses.names import StreetName
from directory.places.addresses.streets import name_key, plain_words

T = TypeVar("T")


def words_of_street(street: StreetName) -> set[str]:
    """Short and in full, and run together, since Lake View is also typed Lakeview."""
    numbers = {re.sub("(?<=[0-9])(ST|ND|RD|TH)$", "", word) for word in street.words}
    spelled = {word for word, short in usps.ORDINALS.items() if short in street.words}
    return {*street.key.split(), *street.words, street.stem, *numbers, *spelled}


class WordIndex(Generic[T]):
    def __init__(self, named: Iterable[tuple[T, set[str]]]) -> None:
        self._things, pairs = [], []
        for number, (thing, words) in enumerate(named):
            self._things.append(thing)
            pairs += [(word, number) for word in words]
        pairs.sort()
        self._words, self._owners = [one[0] for one in pairs], [one[1] for one in pairs]
        self._spelled = [word for word in dict.fromkeys(self._words) if word.isalpha()]

    def find(self, text: str) -> tuple[list[T], bool]:
        """Those that have every word, and whether a word had to be respelled to find them."""
        words = plain_words(text)
        for respelled in (False, True):
            last = len(words) - 1
            sets = [self._owners_of(word, n == last, respelled) for n, word in enumerate(words)]
            if found := set.intersection(*sets) if sets else set():
                return [self._things[number] for number in sorted(found)], respelled
        return [], False

    def _owners_of(self, word: str, is_last: bool, respelled: bool) -> set[int]:
        # Only the last word may be unfinished. Otherwise 2 is not 21st, nor N Newport.
        whole = not is_last and (not word.isalpha() or word in usps.DIRECTIONS)
        found = self._starting(word, whole) | self._starting(name_key(word), True)
        if respelled and word.isalpha() and len(word) > 3:
            near = process.extract(word, self._spelled, scorer=fuzz.ratio, score_cutoff=75, limit=5)
            found = found.union(*(self._starting(other, True) for other, _, _ in near))
        return found

    def _starting(self, word: str, whole: bool) -> set[int]:
        end = word + ("\0" if whole else "\uffff")
        return set(self._owners[bisect_left(self._words, word) : bisect_left(self._words, end)])
