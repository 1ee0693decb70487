"""Whether a message says anything. Stations air what they are given, a slip of the keys too."""

import re

from django.core.exceptions import ValidationError

_WANTED = "Say what the emergency is, where it is and what people should do."
_FILLER = frozenset(
    re.findall(
        r"\w+",
        """test testing tests this is an the only just of ignore please disregard message msg text
        here goes eas alert sample example draft placeholder todo tbd tba na none null blah foo bar
        baz hello hi world ok okay one two three check abc xyz lorem ipsum dolor sit amet your type
        enter insert prueba esto es una de""",
    )
)
_KEY_ROWS = "qwertyuiop asdfghjkl zxcvbnm"
_BLANK = re.compile(r"\{[a-z_ ]+\}|[\[(<](?:insert|name of)\b[^\])>]*[\])>]|_{3,}", re.I)


def check_substance(text: str, live: bool) -> None:
    """Refusing a real warning costs time, so two real words are enough."""
    if not any(character.isalnum() for character in text):
        raise ValidationError({"text": _WANTED})
    if live and (blank := _BLANK.search(text)):
        raise ValidationError(
            {"text": f"Fill in “{blank[0][:60]}”, or it would be read on the air."}
        )
    # Where words are written without spaces, each character counts as one.
    words = set(re.findall(r"[\u3040-\u9fff]|[^\W\d_]{2,}", text.casefold()))
    if live and sum(map(_is_real, words)) < 2:
        raise ValidationError(
            {"text": f"That is too little to air. {_WANTED} To test, send a drill."}
        )


def _is_real(word: str) -> bool:
    if not word.isascii():
        return True
    mashed = len(word) > 2 and word[:4] in _KEY_ROWS
    return (
        bool(re.search("[aeiouy]", word)) and len(set(word)) > 1 and not (mashed or word in _FILLER)
    )
