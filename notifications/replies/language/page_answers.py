"""What a reply says to a page. It is a yes only if we understand all of it."""

import re
from dataclasses import dataclass
from itertools import islice, product

from notifications.replies.language import hand_offs, machines
from notifications.replies.language import yeses as y
from notifications.replies.language.covering import Context, Part, cover
from notifications.replies.language.etas import LONGEST, Eta, read_eta
from notifications.replies.language.trade import DOUBTS, EVERYDAY, SMALL, WORK
from notifications.replies.language.typos import meant_by
from notifications.replies.language.words import any_of

AUTOMATIC, UNCLEAR = "automatic", "unclear"
ACKNOWLEDGED, RESPONDING, MONITORING, DECLINED = (
    "acknowledged",
    "responding",
    "monitoring",
    "declined",
)
# The digits of a call, which serve in a text too.
KEYS = {"1": ACKNOWLEDGED, "2": DECLINED, "3": RESPONDING, "4": MONITORING}
# The most telling first.
_MEANINGS = {y.GOING: RESPONDING, y.WATCHING: MONITORING, y.TAKEN: ACKNOWLEDGED}
_FOR_DISPATCH = (y.ORDER, y.QUESTION, y.REMARK)
# No page has a code that could be a ten-code.
_CODE = r"(?!10\d\d\b)\d{4,8}"
_KEY = re.compile(rf"(?:\d{{4,8}} )?([1-4])(?: \d{{4,8}})?(?: {y.THANKS})?")
_NEGATIONS = ("not", "cant", "wont", "dont", "cannot", "unable")
_COMMITS = any_of(
    r"(?:ill|i will|i can) (?:(?:take|get|handle|cover) (?:it|this)|go$),^ ?rolling"
    r",^ ?(?:im )?(?:going|coming|leaving now)$,(?:is|its) mine,i have the duty"
    r",(?<!not )(?<!longer )(?<!was )(?:responding|en ?route|omw|on my way|monitor\w*)(?! to)"
    r",i (?:have|got) it"
)
_GIVES_A_TIME = re.compile(
    r"^(?!10 ?\d\d$|.*\b(?:leav\w+|salgo|head out|76|10 (?:17|23|51|97)|miles?|blocks?|exits?"
    r"|fireground|channel)\b)"
)
_MOST_MENDINGS = 12


@dataclass(frozen=True)
class PageAnswer:
    meaning: str
    # It is a yes or a no, and nothing more.
    plain: bool = False
    # It has words for the dispatcher.
    says_more: bool = False
    eta: Eta | None = None
    by_key: bool = False
    # It names an obstacle, and then says yes all the same.
    in_spite: bool = False


def answer_in(clauses: list[str], context: Context) -> PageAnswer:
    words = " ".join(clauses)
    if key := _KEY.fullmatch(words):
        return PageAnswer(KEYS[key[1]], plain=key[1] in "12", by_key=True)
    if re.fullmatch(_CODE, words):
        return PageAnswer(ACKNOWLEDGED, plain=True)
    if machines.is_machine(words):
        return PageAnswer(AUTOMATIC)
    for version in _versions(clauses, context):
        no, yes = _no(version, context), _yes(version, context)
        if answer := _settle(no, yes):
            return answer
    return PageAnswer(AUTOMATIC if machines.CANNED.search(words) else UNCLEAR)


def _settle(no: PageAnswer | None, yes: PageAnswer | None) -> PageAnswer | None:
    """ "Off today, but I'll take it" has the words of a no, and ends in a yes."""
    return yes if no is None or (no.meaning == UNCLEAR and yes and yes.in_spite) else no


def _no(clauses: list[str], context: Context) -> PageAnswer | None:
    if not (hand_offs.refuses(clauses) or hand_offs.names_another(clauses, context.own)):
        return None
    words = " ".join(clauses)
    # "Responding, call Dana" may want help, and "can't go, will monitor" may be enough.
    last = re.split(r"\b(?:but|so)\b", clauses[-1])[-1]
    if (_COMMITS.search(last) and not hand_offs.refuses([last.strip()])) or (
        _COMMITS.search(words) and not hand_offs.refuses(clauses)
    ):
        return PageAnswer(UNCLEAR)
    plain = bool(hand_offs.PLAIN_NO.fullmatch(words))
    return PageAnswer(DECLINED, plain, says_more=not plain and len(words.split()) > 3)


def _yes(clauses: list[str], context: Context) -> PageAnswer | None:
    parts = cover(clauses, y.PHRASES, context) or []
    roles = {part.role for part in parts}
    meaning = next((_MEANINGS[role] for role in _MEANINGS if role in roles), "")
    # "Ten minutes" is an answer to a page. "Give me ten" may not be.
    meaning = meaning or (RESPONDING if roles - {y.COURTESY} == {y.TIME} else "")
    if not meaning and (y.HEARD not in roles or roles & {y.DETAIL, y.OBSTACLE, *_FOR_DISPATCH}):
        return None
    last = [part.role for part in parts if part.role in (y.OBSTACLE, *_MEANINGS)][-1:]
    if last == [y.OBSTACLE] or not _numbers_are_known(parts):
        return None
    timed = (p.words for p in parts if p.role in (y.GOING, y.TIME) and _GIVES_A_TIME.match(p.words))
    eta = next(filter(None, map(read_eta, timed)), None)
    if eta and (eta.minutes or 0) > LONGEST:
        return PageAnswer(UNCLEAR)
    acts = any(part.role == y.TAKEN and set(part.words.split()) & WORK for part in parts)
    return PageAnswer(
        meaning or ACKNOWLEDGED,
        plain=roles <= {y.HEARD, y.TAKEN, y.COURTESY, y.NUMBER} and not acts,
        says_more=bool(roles & {y.OBSTACLE, *_FOR_DISPATCH}),
        in_spite=y.OBSTACLE in roles and not hand_offs.names_another(clauses, context.own),
        eta=eta,
    )


def _numbers_are_known(parts: list[Part]) -> bool:
    """Pages' codes, and one unit. More is talk of another unit, or a ten-code that we lack."""
    units, after_ack = [], False
    for part in parts:
        is_code = after_ack and re.fullmatch(_CODE, part.words)
        if part.role == y.NUMBER and not is_code:
            units.append(part.words)
        elif part.role not in (y.NUMBER, y.COURTESY):
            after_ack = bool(y.PAGE_WORDS.search(part.words))
    return len(units) <= 1 and not any(re.search(r"\b10(?:\d\d)?$", one) for one in units)


def _versions(clauses: list[str], context: Context) -> list[list[str]]:
    """As it was typed, and then with its slips mended."""
    words = " . ".join(clauses).split()
    options = [_mendings(word, context, alone=len(words) == 1) for word in words]
    mended = (" ".join(one).split(" . ") for one in islice(product(*options), _MOST_MENDINGS))
    return [clauses, *(one for one in mended if one != clauses)] if words else []


def _mendings(word: str, context: Context, alone: bool) -> list[str]:
    known = any(word in one for one in (SMALL, WORK, EVERYDAY, y.KEY_WORDS, context.own))
    doubt = DOUBTS.search(word) and not word.startswith("respond")
    if known or doubt or not word.isalpha() or len(word) < 2 + alone:
        return [word]
    # What may be "not" is never taken for anything else.
    return meant_by(word, _NEGATIONS) or [*meant_by(word, y.KEY_WORDS), word]
