"""A step's words as a text message: whole sentences, in few segments."""

from dataclasses import replace

from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.compose.drafts import Draft
from notifications.content.segments import TOLL_FREE, count_segments, without_costly_accents
from notifications.content.sentences import sentences, whole_sentences
from notifications.content.wording import sms_text
from notifications.models import Kind, Notification

# In a fact's brief form, what follows this is sent only if the text still fits two segments.
IF_ROOM = "\x1f"
_USUAL, _MOST = 2, 3


def with_short_texts(draft: Draft, brief: dict[str, str], link: str = "") -> Draft:
    """Calls and emails keep the whole."""
    short = {}
    for language, whole in {"en": draft.text, **draft.translations}.items():
        if language in brief:
            short[language] = _fitted(draft, language, brief[language], link)
        elif len(whole) > MAX_SMS_TEXT:
            short[language] = whole_sentences(whole, MAX_SMS_TEXT)
    return replace(draft, short_texts=short)


def _fitted(draft: Draft, language: str, brief: str, link: str) -> str:
    def segments(parts: list[str]) -> int:
        """At its longest: as someone's first text, from a toll-free number."""
        kind = Kind.PAGE if draft.ack is not None or draft.policy else Kind.NOTICE
        sample = Notification(agency=draft.agency, mode=draft.mode, kind=kind, code="0000")
        sample.translations = {language: " ".join([*parts, link])}
        return count_segments(sms_text(sample, language, first=True), TOLL_FREE[0])

    needed, *optional = without_costly_accents(brief).split(IF_ROOM, 1)
    kept = sentences(needed)
    while len(kept) > 2 and segments(kept) > _MOST:
        kept.pop()
    room = max(_USUAL, segments(kept))
    for sentence in sentences(" ".join(optional).replace(IF_ROOM, " ")):
        if segments([*kept, sentence]) > room:
            break
        kept.append(sentence)
    return " ".join([whole_sentences(" ".join(kept), MAX_SMS_TEXT - len(link) - 1), link]).strip()
