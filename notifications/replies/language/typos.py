"""The slips of a thumb on a phone's keyboard."""

from collections.abc import Collection
from difflib import get_close_matches

_ROWS = ("qwertyuiop", "asdfghjkl", " zxcvbnm")
_SPOTS = {
    key: (row, column + 0.5 * bool(row))
    for row, keys in enumerate(_ROWS)
    for column, key in enumerate(keys)
}
_LONG = 9


def _near(one: str, other: str) -> bool:
    if one not in _SPOTS or other not in _SPOTS:
        return False
    return all(abs(a - b) <= 1 for a, b in zip(_SPOTS[one], _SPOTS[other], strict=True))


def is_slip(typed: str, meant: str) -> bool:
    """The next key, two letters swapped, one too many or one too few. "Awake" is not "aware"."""
    at = next((n for n, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    at = min(len(typed), len(meant)) if at is None else at
    wrong, right = typed[at:], meant[at:]
    if len(wrong) == len(right):
        swapped = wrong[:2] == right[:2][::-1] and wrong[2:] == right[2:]
        return bool(wrong) and (swapped or (wrong[1:] == right[1:] and _near(wrong[0], right[0])))
    if wrong[1:] == right:
        return any(_near(wrong[0], beside) for beside in meant[max(0, at - 1) : at + 1])
    return wrong == right[1:] and at > 0 and len(meant) > 3


def meant_by(typed: str, words: Collection[str]) -> list[str]:
    """Which of these words it may be. A long one stays plain through more than one slip."""
    long = [word for word in words if len(word) >= _LONG and word[0] == typed[0]]
    slips = sorted(word for word in words if is_slip(typed, word))
    return slips or get_close_matches(typed, long, 1, 0.85)
