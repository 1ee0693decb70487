"""What a reply means. In doubt a person reads it: a wrong yes stops an escalation. No I/O here."""

import re
import unicodedata
from dataclasses import dataclass, replace

from notifications.replies.language import all_well, pleas, stops
from notifications.replies.language.covering import Context
from notifications.replies.language.etas import Eta
from notifications.replies.language.machines import OUR_PROMPT, is_machine
from notifications.replies.language.page_answers import (
    ACKNOWLEDGED,
    AUTOMATIC,
    DECLINED,
    MONITORING,
    RESPONDING,
    UNCLEAR,
    answer_in,
)
from notifications.replies.language.words import THUMBS_DOWN, THUMBS_UP, clauses_of, words_of
from notifications.replies.language.yeses import PAGE_WORDS, THANKS, TRADE_WORDS

__all__ = [
    "ACKNOWLEDGED",
    "AUTOMATIC",
    "DECLINED",
    "MONITORING",
    "RESPONDING",
    "UNCLEAR",
    "Reading",
    "read",
    "words_of",
]

OPT_OUT, OPT_IN, HELP = "opt-out", "opt-in", "help"
# Only a reply to something other than a page is read as one of these.
PLEA, WORRYING, QUESTION = "plea", "worrying", "question"
# They say that they are safe, among other words that a person should see.
SAFE = "safe"
PLEAS = (PLEA, WORRYING)
ANSWERS = (ACKNOWLEDGED, RESPONDING, MONITORING, DECLINED)

_KEYWORDS = {OPT_IN: re.compile(r"start|unstop"), HELP: re.compile(r"help|info")}
_QUOTATION = re.compile(r'[“„«"].{12}', re.DOTALL)
# A reaction quotes our page, whose "ACK" and "NO" must not be read as the sender's own words.
_REACTION = re.compile(
    r"""^(?P<how>(?:liked|loved|disliked|emphasi[sz]ed|questioned|laughed\sat|removed\s.{1,30}?from
        |le\s(?:gust|encant)\w+|no\sle\sgust\w+|(?:reacted\s(?:with\s)?)?[^\w\s"“]{1,8}\s+to))
        \s*["“„«](?P<quote>.*)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
# A number that opens a reply is a radio unit's, unless it is some page's code.
_CLAIMED_CODE = re.compile(
    r"\b(?:ack\w*|no|approved?|aired|decline\w*) \d{3,}\b|^(?:page|code) \d{3,}"
    r"|^(?:(?:ok|okay|yes|[1-4]) )?\d{3,}(?: [1-4]| no)?$"
)
_SIGN_OFF = re.compile(r"\s[-–—~]\s?[A-Z][a-z]*\.?$")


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
    # It is a typed yes or no and nothing more, as the answer to a request for approval must be.
    plain: bool = False
    # It is in words that only a page asks for, such as ACK or "en route".
    for_a_page: bool = False
    # It may be only good manners: a thank-you, or an emoji alone.
    polite: bool = False
    # "On my way, stop texting" is this answer, and no opt-out, from someone who was paged.
    to_a_page: "Reading | None" = None
    eta: Eta | None = None
    # Beside its answer it has words for the dispatcher.
    says_more: bool = False
    # It is one of the digits that a call uses.
    by_key: bool = False
    # It is what a resident might say to a warning: "leaving now".
    as_a_resident: bool = False


def read(text: str, sender: str = "", message: str = "") -> Reading:
    """As an answer to a page. The words of its `message` and the `sender`'s name are known."""
    text = "".join(c for c in text[:1600] if unicodedata.category(c) != "Cf").strip()
    if reaction := _REACTION.match(text):
        quote = words_of(reaction["quote"])
        code = OUR_PROMPT.search(quote)
        return Reading(_reaction(reaction["how"]), text, (code[1],) if code else (), True, quote)
    for meaning, pattern in _KEYWORDS.items():
        if pattern.fullmatch(words_of(text)):
            return Reading(meaning, text, opts_in=meaning == OPT_IN)
    context = Context(*(frozenset(words_of(one).split()) for one in (sender, message)))
    clauses = clauses_of(text)
    reading = _read_answer(text, clauses, context)
    rest = stops.beside_a_stop(clauses, reading.meaning == AUTOMATIC)
    if rest is None or reading.names_a_page or pleas.is_sure_plea(rest):
        return reading
    answer = _read_answer(text, rest, context)
    is_answer = answer.meaning in ANSWERS and not stops.REASON.search(words_of(text))
    return Reading(OPT_OUT, text, to_a_page=answer if is_answer else None)


def _read_answer(text: str, clauses: list[str], context: Context) -> Reading:
    words, answer = " ".join(clauses), answer_in(clauses, context)
    if answer.meaning == UNCLEAR and (name := _SIGN_OFF.search(text)):
        signed = replace(context, own=context.own | {words_of(name[0])})
        answer = answer_in(clauses, signed)
    # A quotation is likely our own page, in a reaction that we do not know.
    meaning = UNCLEAR if answer.meaning in ANSWERS and _QUOTATION.search(text) else answer.meaning
    return Reading(
        meaning,
        text,
        tuple(dict.fromkeys(re.findall(r"(?<!eta )\b\d{4,8}\b", words))),
        names_a_page=bool(_CLAIMED_CODE.search(words)) and not re.fullmatch(r"10\d\d?", words),
        opts_in=words == "yes",
        decides=bool(re.search(r"\b(?:approved?|den(?:y|ied)|refused?|reject(?:ed)?)\b", words)),
        plain=answer.plain and meaning in ANSWERS,
        for_a_page=meaning in (RESPONDING, MONITORING)
        or answer.by_key
        or bool(PAGE_WORDS.search(words)),
        polite=meaning == ACKNOWLEDGED and (not words_of(text) or bool(re.search(THANKS, words))),
        eta=answer.eta,
        says_more=answer.says_more,
        by_key=answer.by_key,
        as_a_resident=meaning == RESPONDING and not (answer.by_key or TRADE_WORDS.search(words)),
    )


def as_from_the_public(
    reading: Reading, warned: bool = True, staff: bool = False, paged: bool = False
) -> str:
    """What it means in reply to anything but a page. A plea outweighs any "ok".

    From someone who was `warned` of an emergency, the least sign of trouble is worrying. From
    `staff` who were not, "can't make it" is only that.
    """
    clauses = clauses_of(reading.typed[:1600])
    if reading.meaning == HELP and (warned or paged) and clauses == ["help"]:
        return PLEA  # The carriers' keyword, and the first word that anyone in danger would send.
    if reading.quote or reading.meaning in (OPT_OUT, OPT_IN, HELP):
        return reading.meaning
    if all_well.says_all_is_well(clauses):
        return ACKNOWLEDGED
    if (pleas.is_distress if staff and not warned else pleas.is_sure_plea)(clauses):
        return PLEA
    if is_machine(" ".join(clauses)):
        return AUTOMATIC
    is_yes = reading.meaning in (ACKNOWLEDGED, RESPONDING, MONITORING) and reading.plain
    unread = [] if is_yes or not warned else all_well.not_understood(clauses)
    if pleas.may_be_plea(unread, is_safe := all_well.says_safe(clauses)):
        return WORRYING
    if any(map(pleas.is_question, clauses)):
        return QUESTION
    if warned and is_safe:
        return SAFE
    return UNCLEAR if reading.says_more and reading.meaning != DECLINED else reading.meaning


def is_carriers_stop(text: str) -> bool:
    return bool(stops.KEYWORD.fullmatch(text.strip().casefold()))


def _reaction(how: str) -> str:
    words = words_of(how)
    if words.startswith("removed"):
        return UNCLEAR
    if words.startswith(("disliked", "no le")) or set(how) & set(THUMBS_DOWN):
        return DECLINED
    liked = words.startswith(("liked", "loved", "le ")) or set(how) & set(THUMBS_UP)
    return ACKNOWLEDGED if liked else UNCLEAR
