"""What a tired person meant. In doubt we ask: a wrong yes stops an escalation. No I/O here."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

from notifications.replies import stops
from notifications.replies import vocabulary as v

OPT_OUT, OPT_IN, HELP, AUTOMATIC, UNCLEAR = "opt-out", "opt-in", "help", "automatic", "unclear"
ACKNOWLEDGED, RESPONDING, MONITORING, DECLINED = (
    "acknowledged",
    "responding",
    "monitoring",
    "declined",
)
ANSWERS = (ACKNOWLEDGED, RESPONDING, MONITORING, DECLINED)

_KEYWORDS = {OPT_IN: re.compile(r"start|unstop"), HELP: re.compile(r"help|info")}
# The most telling first, each with its sure words and its weak ones.
_YES = {
    RESPONDING: (v.RESPONDING, v.WEAK_RESPONDING),
    MONITORING: (v.MONITORING, v.WEAK_MONITORING),
    ACKNOWLEDGED: (v.ACKNOWLEDGED, v.WEAK_ACKNOWLEDGED),
}
# The point in "10.4" and the colon in "10:45" end nothing.
_CLAUSE_END = re.compile(r"[,;!\n]|\.(?!\d)|:(?! ?\d)|\s-|[–—]")
_QUESTION_MARKS = str.maketrans("？¿❓❔⁉", "?????")
_QUOTATION = re.compile(r'[“„«"].{12}', re.DOTALL)
# A reaction quotes our page, whose "ACK" and "NO" must not be read as the sender's own words.
_REACTION = re.compile(
    r"""^(?P<how>(?:liked|loved|disliked|emphasi[sz]ed|questioned|laughed\sat|removed\s.{1,30}?from
        |le\s(?:gust|encant)\w+|no\sle\sgust\w+|(?:reacted\s(?:with\s)?)?[^\w\s"“]{1,8}\s+to))
        \s*["“„«](?P<quote>.*)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_LONGEST_STOP = 120
_OUR_PROMPT = re.compile(r"(?:reply|responda) ack (\d+)\b.{0,20}\bno \1")
_CLAIMED_CODE = re.compile(
    r"(?:^|\b(?:ack\w*|ok|okay|yes|no|approved?|decline\w*|page|code) )(\d{3,})\b"
)


@dataclass(frozen=True)
class Reading:
    meaning: str
    typed: str
    # Every number that could be a page's code.
    numbers: tuple[str, ...] = ()
    # The reply says that it is about one page, so it must never be applied to another.
    names_a_page: bool = False
    # The start of the message that a reaction is attached to.
    quote: str = ""
    # The word is also one by which carriers lift a STOP.
    opts_in: bool = False
    # The word "approve" or "deny" is as plain as a code.
    decides: bool = False
    # It is a typed yes and nothing more, as an approval must be.
    plain: bool = False
    # It is in words that only a page asks for, such as ACK or "en route".
    for_a_page: bool = False
    # It may be only good manners: a thank-you, or an emoji alone.
    polite: bool = False
    # "On my way, stop texting" is this answer, and no opt-out, from someone who was paged.
    to_a_page: "Reading | None" = None


def words_of(text: str) -> str:
    """Lower case, without accents or punctuation, and with letters parted from digits."""
    text = unicodedata.normalize("NFKD", text).casefold()
    text = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf"))
    text = re.sub(r"(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])", " ", re.sub(r"['’‘`]", "", text))
    return " ".join(re.findall(r"[^\W_]+", text))


def read(text: str) -> Reading:
    text = "".join(c for c in text[:1600] if unicodedata.category(c) != "Cf").strip()
    if reaction := _REACTION.match(text):
        quote = words_of(reaction["quote"])
        code = _OUR_PROMPT.search(quote)
        return Reading(_reaction(reaction["how"]), text, (code[1],) if code else (), True, quote)
    words = words_of(text)
    for meaning, pattern in _KEYWORDS.items():
        if pattern.fullmatch(words):
            return Reading(meaning, text, opts_in=meaning == OPT_IN)
    reading = _read_answer(text, words)
    rest = _beside_a_stop(text.translate(_QUESTION_MARKS), reading.meaning == AUTOMATIC)
    if rest is None or reading.names_a_page:
        return reading
    answer = replace(_read_answer(rest, words_of(rest)), typed=text)
    is_answer = answer.meaning in ANSWERS and not stops.REASON.search(words)
    return Reading(OPT_OUT, text, to_a_page=answer if is_answer else None)


def _read_answer(text: str, words: str) -> Reading:
    meaning = _meaning(text.translate(_QUESTION_MARKS), words)
    return Reading(
        meaning,
        text,
        tuple(dict.fromkeys(re.findall(r"\b\d{4,8}\b", words))),
        names_a_page=bool(_CLAIMED_CODE.search(words)) and words != "104",
        opts_in=words == "yes",
        decides=bool(re.search(r"\b(?:approved?|den(?:y|ied)|refused?|reject(?:ed)?)\b", words)),
        plain=meaning == ACKNOWLEDGED and not _beyond_yes(v.SIGNATURE.sub("", words)),
        for_a_page=meaning in (RESPONDING, MONITORING) or bool(v.PAGE_WORDS.search(words)),
        polite=meaning == ACKNOWLEDGED and (not words or bool(v.THANKS.search(words))),
    )


def _beside_a_stop(text: str, seems_automatic: bool) -> str | None:
    """The rest of a reply that asks us to stop, or None if it does not."""
    clauses = [c for c in _CLAUSE_END.split(text.replace("?", "?.")) if words_of(c)]
    has_reason = stops.REASON.search(words_of(text))
    # An automatic reply may end with such words, but does not open with them.
    for place, clause in enumerate(clauses[:1] if seems_automatic else clauses):
        words = words_of(clause)
        if len(words) > _LONGEST_STOP or ("?" in clause and not stops.ASKS.search(words)):
            continue
        for part in (part.strip() for part in stops.REASON.split(words)):
            if stops.REQUEST.fullmatch(part) or (has_reason and stops.ALONE.fullmatch(part)):
                return ". ".join(clauses[:place] + clauses[place + 1 :])
    return "" if "?" not in text and stops.ALONE.fullmatch(words_of(text)) else None


def is_carriers_stop(text: str) -> bool:
    return bool(stops.KEYWORD.fullmatch(text.strip().casefold()))


def _reaction(how: str) -> str:
    words = words_of(how)
    if words.startswith("removed"):
        return UNCLEAR
    if words.startswith(("disliked", "no le")) or set(how) & set(v.THUMBS_DOWN):
        return DECLINED
    liked = words.startswith(("liked", "loved", "le ")) or set(how) & set(v.THUMBS_UP)
    return ACKNOWLEDGED if liked else UNCLEAR


def _meaning(text: str, words: str) -> str:
    deliberate = bool(v.DELIBERATE.match(words))
    if _OUR_PROMPT.search(words) or (v.AUTOMATIC.search(words) and not deliberate):
        return AUTOMATIC
    tidied = _tidy(words)
    if set(text) & set(v.THUMBS_DOWN):
        mixed = set(text) & set(v.THUMBS_UP) or _beyond_yes(tidied) != _unfilled(tidied)
        return UNCLEAR if mixed else DECLINED
    if v.NEGATIVE.search(tidied):
        refused = v.REFUSAL.fullmatch(tidied) and not v.MONITORING.search(tidied)
        return DECLINED if refused else UNCLEAR
    # A quotation is likely our own page, in a reaction that we do not know.
    if v.SECOND_THOUGHTS.search(tidied) or _QUOTATION.search(text):
        return UNCLEAR
    # "On my way, what's the address?" is an answer; "ok?" is not.
    clauses = _CLAUSE_END.split(text)
    stated = list(takewhile(lambda c: "?" not in c, clauses))
    if not deliberate and any(v.DOUBT.search(words_of(clause)) for clause in stated):
        return UNCLEAR
    said = {answer for clause in stated for answer in _yeses(_tidy(words_of(clause)))}
    if said:
        return next(answer for answer in _YES if answer in said)
    if stated != clauses:
        return UNCLEAR
    if re.fullmatch(r"1|\d{4,8}", words) or (set(text) & set(v.THUMBS_UP) and not _unfilled(words)):
        return ACKNOWLEDGED
    return DECLINED if words == "2" else UNCLEAR


def _tidy(words: str) -> str:
    return " ".join(v.AUTOMATIC.sub("", v.HARMLESS.sub("ok", words)).split())


def _yeses(clause: str) -> Iterator[str]:
    """A yes counts only if it opens its clause: "tell Lee to respond" takes no page."""
    clause = v.SIGNATURE.sub("", clause) if not _is_yes(clause.partition(" ")[0]) else clause
    for answer, (sure, weak) in _YES.items():
        found = sure.search(clause)
        opens = found and not _beyond_yes(clause[: found.start()])
        if opens or (weak.search(clause) and not _beyond_yes(clause)):
            yield answer
    if v.ACK_WITH_CODE.search(clause):
        yield ACKNOWLEDGED


def _is_yes(word: str) -> bool:
    return any(pattern.fullmatch(word) for patterns in _YES.values() for pattern in patterns)


def _beyond_yes(words: str) -> str:
    """What is left without the yeses and the filler."""
    for patterns in zip(*_YES.values(), strict=True):
        for pattern in patterns:
            words = pattern.sub("", words)
    return _unfilled(words)


def _unfilled(words: str) -> str:
    return " ".join(v.FILLER.sub("", words).split())
