"""A step's words as a text message: whole sentences, in few segments."""

from dataclasses import replace

from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.compose.drafts import Draft
from notifications.content.segments import TOLL_FREE, count_segments, without_costly_accents
from notifications.content.sentences import each_sentence, whole_sentences
from notifications.content.wording import sms_text
from notifications.models import Kind, Notification

# In a fact's brief form, what stands between two of these is sent only if it costs no more.
IF_ROOM = "\ue000"
_USUAL, _MOST, _MOST_SENTENCES = 2, 3, 40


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
    kind = Kind.PAGE if draft.ack is not None or draft.policy else Kind.NOTICE
    sample = Notification(agency=draft.agency, mode=draft.mode, kind=kind, code="0000")

    def segments(parts: list[str], first: bool = True) -> int:
        """From a toll-free number, which has the least room. A first text has one more line."""
        sample.translations = {language: " ".join([*parts, link])}
        return count_segments(sms_text(sample, language, first), TOLL_FREE[0])

    parts = without_costly_accents(brief).split(IF_ROOM)
    needed, spare = " ".join(parts[::2]), " ".join(parts[1::2])
    kept = each_sentence(needed)[:1]
    for sentence in each_sentence(needed)[1:_MOST_SENTENCES]:
        kept += [sentence] * (segments([*kept, sentence]) <= _MOST)
    room = {first: max(_USUAL, segments(kept, first)) for first in (True, False)}
    for sentence in each_sentence(spare)[:_MOST_SENTENCES]:
        kept += [sentence] * all(segments([*kept, sentence], f) <= room[f] for f in room)
    return " ".join([whole_sentences(" ".join(kept), MAX_SMS_TEXT - len(link) - 1), link]).strip()
