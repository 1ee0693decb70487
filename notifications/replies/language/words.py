"""A reply as plain words, which is the form that every pattern in this folder reads."""

import re
import unicodedata

THUMBS_UP, THUMBS_DOWN = "👍👌✅✔☑🆗🫡❤🤙", "👎❌🚫⛔"
_FRIENDLY = "🛑✌🙏🙂😊☺😀😃💪🚒🚑🚓🚗🏃♂♀💨💙💜💕"
_SIGNS = str.maketrans(
    dict.fromkeys(THUMBS_UP, " thumbsup ")
    | dict.fromkeys(THUMBS_DOWN, " . thumbsdown . ")
    | dict.fromkeys(_FRIENDLY, " ")
    | dict.fromkeys("？❓❔⁉", "?")
    | dict.fromkeys("'’‘`´", "")
    | {"&": " and ", "@": " at ", "🆘": " sos ", "¿": " . ", "…": " . "}
)
# The point in "10.4" and the colon in "ETA: 10" end nothing.
_CLAUSE_END = re.compile(r"[,;!\n()–—]|\.(?!\d)|(?<!\d)\.|:(?! ?\d)|\s-+|-+\s")
_SPANISH = re.compile(
    r"\b(?:ayud\w+|auxilio|socorro|estoy|estamos|esta|tengo|tenemos|puedo|podemos|puede|necesit\w+"
    r"|donde|cuando|por favor|gracias|pero|que|casa|salir)\b"
)


def _bare(text: str) -> str:
    text = unicodedata.normalize("NFKD", text).casefold()
    text = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf", "Sk"))
    return re.sub(r"(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])", " ", text)


def words_of(text: str) -> str:
    """Lower case, without accents or punctuation, and with letters parted from digits."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"['’‘`]", "", _bare(text))))


def clauses_of(text: str) -> list[str]:
    """The same, clause by clause. A question ends in " ?", and a time is four digits."""
    text = _bare(text.translate(_SIGNS))
    text = re.sub(r"\b(\d\d?) k\b", r"\1 thousand", text)
    text = re.sub(r"\b(\d\d?):(\d\d)\b", lambda time: f"{time[1]:0>2}{time[2]}", text)
    text = re.sub(r"\b([ap])\.m\b\.?", r"\1m", re.sub(r"\be\.t\.a\b\.?", "eta", text))
    text = re.sub(r"\bw/o\b", "without", re.sub(r"(?<=\d)\.5\b", " and a half", text))
    # A picture that we do not know is a word that we do not know.
    text = "".join(" picture " if unicodedata.category(c) == "So" else c for c in text)
    parts = _CLAUSE_END.split(re.sub(r"[?!\s]*\?[?!]*", " ?. ", text.replace("w/", "with ")))
    return [one for part in parts if (one := " ".join(re.findall(r"[^\W_]+|\?", part)))]


def is_spanish(text: str) -> bool:
    return bool(_SPANISH.search(words_of(text)))


def either(words: str) -> str:
    """A pattern for any of these, which are parted by commas."""
    return f"(?:{'|'.join(words.split(','))})"


def any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b{either(words)}\b")


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())
