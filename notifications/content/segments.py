"""SMS length as carriers count it. One character outside GSM-7 more than doubles the cost."""

import unicodedata

_DOUBLE = frozenset("^{}\\[]~|€")
_GSM = frozenset(
    "".join(map(chr, range(32, 127))).replace("`", "")
    + "\r\n£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€"
)
_LOOK_ALIKES = {
    "'": "‘’‚‛′`´ʼ",
    '"': "“”„‟″«»",
    "-": "‐‑‒–—―−•·",
    "...": "…",
    " ": "\t\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "\n": "\u2028\u2029",
    "": "\u00ad\u200b\u200e\u200f\u2060\ufeff",
    "/": "⁄",
    "x": "×",
}
_PLAIN = {ord(odd): plain for plain, odds in _LOOK_ALIKES.items() for odd in odds}
TOLL_FREE = tuple(f"+18{digit}{digit}" for digit in "0345678")


def plain(text: str) -> str:
    """Swap typographic marks for their GSM twins. Letters stay: an accent can change a word."""
    return unicodedata.normalize("NFC", text).translate(_PLAIN)


def without_costly_accents(text: str) -> str:
    """As the NWS sends its own Spanish. One "á" would leave a text less than half the room."""
    bare = (c if c in _GSM else unicodedata.normalize("NFD", c)[0] for c in plain(text))
    return "".join(new if new in _GSM else old for old, new in zip(plain(text), bare, strict=True))


def costly_characters(text: str) -> list[str]:
    return sorted(set(text) - _GSM)


def count_segments(text: str, sender: str = "") -> int:
    if _GSM.issuperset(text):
        sizes, whole, part = [1 + (c in _DOUBLE) for c in text], 160, 153
    else:
        sizes, whole, part = [1 + (ord(c) > 0xFFFF) for c in text], 70, 67
    if sum(sizes) <= whole:
        return 1
    part -= sender.startswith(TOLL_FREE)
    segments, used = 1, 0
    for size in sizes:
        # A two-unit character is never split between segments.
        if used + size > part:
            segments, used = segments + 1, 0
        used += size
    return segments
