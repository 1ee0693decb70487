"""Telling a slip of the hand or ear from another name."""

from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

# Runs of keys that touch: along each row, and zigzagging between rows.
_KEYS = ("QWERTYUIOP", "ASDFGHJKL", "ZXCVBNM", "QAWSEDRFTGYHUJIKOLP", "AZSXDCFVGBHNJMK")
_SOUNDS = ("AEIOUY", "CKQ", "CSZ", "MN", "GJ")
_LIKELY = {frozenset(row[n : n + 2]) for row in _KEYS for n in range(len(row) - 1)} | {
    frozenset((one, other)) for group in _SOUNDS for one in group for other in group
}


def near(text: str, known: Sequence[str], edits: int) -> dict[str, int]:
    """Those within so many added, dropped, changed or swapped letters, with the count of each."""
    found = process.extract(text, known, scorer=OSA.distance, score_cutoff=edits, limit=None)
    return {name: int(distance) for name, distance, _ in found}


def is_slip(written: str, meant: str) -> bool:
    """Locist is a slip for Locust. Hale for Dale, or Carver for Carter, is another name."""
    if OSA.distance(written, meant) != 1 or not (written + meant).isalpha() or len(meant) < 3:
        return False
    if sorted(written) == sorted(meant):
        return len(meant) > 3
    if len(meant) < 5:
        short, long = sorted((written, meant), key=len)
        return any(long == short[: n + 1] + short[n:] for n in range(len(short)))
    if written[0] != meant[0]:
        return False
    changed = frozenset(c for a, b in zip(written, meant, strict=False) if a != b for c in (a, b))
    return len(written) != len(meant) or len(meant) > 7 or changed in _LIKELY
