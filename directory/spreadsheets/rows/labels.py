"""What the words beside a phone number say about it."""

import re

from directory.spreadsheets.columns.headers import CHANNELS


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z'’])(?:{pattern})(?![a-z'’])", re.IGNORECASE)


def _initial(letters: str) -> str:
    """A letter is a label only when it stands alone: the W of “M-W” is not work."""
    return rf"(?<![a-z] )(?<![a-z][-/])[{letters}](?![-/ ]+[a-z])"


# Leaving a number out is the costly mistake, so the label must say nothing else.
_MACHINE = re.compile(r"(e-?|tele)?fax|fx|f|facsimile|pager|pgr|beeper|tty|tdd")
_FILLER = re.compile(r"home|work|office|business|other|main|alpha|numeric|number|no|line|only")
_MOBILE = _words(rf"cel+(ular|phone)?|mob(ile)?|m[oó]vil|iphone|wireless|te?xts?|{_initial('cm')}")
_FIXED = _words(
    r"home|hm|house|res(idence)?|casa|work|wk|wrk|trabajo|office|ofc|off|oficina|bus(iness)?"
    rf"|land ?line|desk|{_initial('hwo')}"
)
_NO_TEXTS = _words(r"(no|not|don['’]?t|can['’]?t|cannot) (te?xt(s|ing)?|sms)|(voice|calls?) only")
_ONLY_TEXTS = _words(r"(te?xts?|sms) only")
_DOUBTFUL = _words(
    r"old|former|wrong|bad|disconnected|dead|invalid|(do not|don['’]?t) (call|use)|dnc|no longer"
    r"|(not in|out of) service|fax|pager|tty|tdd"
)


def channels_for(field: str, label: str, kind: str = "") -> tuple[str, ...]:
    """`label` stands beside the number, and outranks `kind`, which has a column of its own."""
    for words in filter(None, (label, kind)):
        if _is_machine(words):
            return ()
        if field in ("phone", "mobile") and _NO_TEXTS.search(words):
            return ("voice",)
        if field in ("phone", "mobile") and _ONLY_TEXTS.search(words):
            return ("sms",)
        if _MOBILE.search(words):
            break
        if field == "phone" and _FIXED.search(words):
            return ("voice",)
    return CHANNELS[field]


def _is_machine(label: str) -> bool:
    words = re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=Fax)", " ", label).lower())
    telling = [word for word in words if not _FILLER.fullmatch(word)]
    return bool(telling) and words[0] != "no" and all(map(_MACHINE.fullmatch, telling))


def is_doubtful(label: str) -> bool:
    return bool(_DOUBTFUL.search(label))
