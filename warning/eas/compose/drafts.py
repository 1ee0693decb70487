"""An EAS message before it exists: what was asked for, checked against the area's plan."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.models import Agency, Membership
from notifications.models import Mode, Recording
from warning.eas.area_plan import monthly_tests, rules
from warning.eas.audio.narration import Narration, narrate
from warning.eas.compose.substance import check_substance
from warning.eas.formats import wea
from warning.eas.models import AreaPlan, EventCode, Message
from warning.eas.models.messages import DRILL, MONTHLY, WEEKLY
from warning.eas.models.plan import PRIMARIES
from warning.procedures.models import Duty

# The CAP-to-EAS guide's limit on what is shown and spoken.
MAX_SCRIPT = 1800
# A decoder spends some of that on its own sentence: who issued what, for where and until when.
_DECODER_WORDS, _DECODER_PER_PLACE = 140, 4
# Anything longer is refused unheard.
MAX_TEXT = 10_000
_DRILL_SENTENCE = "This is a drill."
_TRAITS = ("category", "urgency", "severity", "certainty")
_TEST_TRAITS = dict(zip(_TRAITS, ("Other", "Unknown", "Minor", "Unknown"), strict=True))


@dataclass
class EasDraft:
    agency: Agency
    mode: str
    notifier: str  # Its L-code.
    event: str
    locations: list[str]
    valid_minutes: int
    text: str = ""
    recording: Recording | None = None
    wea_short: str = ""
    wea_long: str = ""
    originator: str = ""
    via: str = ""
    reference: str = ""
    by: Membership | None = None
    # For code, never for a request.
    replaces: Message | None = None
    duty: Duty | None = None


def build(draft: EasDraft) -> tuple[Message, Narration]:
    """The unsaved message and its voice. Raises ValidationError, keyed by the field at fault."""
    if draft.mode not in Mode.values:
        raise ValidationError({"mode": "Say whether this is live or a drill."})
    if draft.via not in ("", *PRIMARIES):
        raise ValidationError({"via": f"Choose {' or '.join(PRIMARIES)}."})
    plan = rules.plan_of(draft.agency)
    notifier = rules.notifier_for(draft.agency, draft.notifier, draft.originator)
    event = rules.event_for(draft.agency, draft.event, draft.mode)
    locations = rules.locations_for(notifier, draft.locations)
    rules.check_validity(draft.valid_minutes)
    message = Message(
        agency=draft.agency,
        mode=draft.mode,
        notifier=notifier,
        locations=locations,
        area=", ".join(rules.place_names(draft.agency, locations)),
        valid_minutes=draft.valid_minutes,
        opening=plan.opening,
        text=_one_line(draft.text, "text", MAX_TEXT),
        closing=plan.closing,
        wea_short=_one_line(draft.wea_short, "wea_short", wea.SHORT),
        wea_long=_one_line(draft.wea_long, "wea_long", wea.LONG),
        recording=draft.recording,
        replaces=draft.replaces,
        duty=draft.duty,
        via=draft.via,
        reference=draft.reference,
        created_by=draft.by.user if draft.by else None,
        relay_minutes=plan.relay_minutes,
    )
    message.begin_validity(timezone.now())
    _set_event(message, event)
    _set_words(message, plan)
    narration = _voice(message)
    if message.event not in (WEEKLY, MONTHLY):
        check_substance(message.text, live=message.mode == Mode.LIVE)
    return message, narration


def _one_line(text: str, field: str, limit: int) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    if len(line) > limit:
        raise ValidationError({field: f"It has {len(line):,} characters; the limit is {limit:,}."})
    return line


def _set_event(message: Message, event: EventCode) -> None:
    if message.mode == Mode.DRILL:
        message.rehearses = "" if event.code == DRILL else event.code
        event = rules.event_for(message.agency, DRILL, Mode.DRILL)
    message.event, message.event_name = event.code, event.name
    message.must_carry = event.warning or event.code == MONTHLY
    traits = {name: getattr(event, name) for name in _TRAITS}
    message.traits = _TEST_TRAITS if message.is_test else traits


def _set_words(message: Message, plan: AreaPlan) -> None:
    if message.event == WEEKLY:
        message.opening = message.closing = ""
        if message.recording:
            raise ValidationError({"recording": "A weekly test has codes only."})
    elif message.event == MONTHLY:
        turn = monthly_tests.monthly_test_at(plan, message.notifier, timezone.now())
        message.opening, message.closing = turn.opening, turn.closing
        message.relay_minutes = plan.test_relay_minutes
        if turn.station and turn.station.designation in PRIMARIES:
            message.via = message.via or turn.station.designation
    else:
        message.text = _without(message.text, plan.opening, plan.closing)
    if message.mode == Mode.DRILL:
        message.opening = f"{_DRILL_SENTENCE} {message.opening}"
        message.closing = f"{_DRILL_SENTENCE} {message.closing}"
    if not message.is_test:
        message.wea_short, message.wea_long = wea.texts_for(message)


def _without(text: str, opening: str, closing: str) -> str:
    """Someone who knows the plan will type its two sentences, which must not be said twice."""
    opening, closing = opening.rstrip(". ").lower(), closing.rstrip(". ").lower()
    if text.lower().startswith(opening):
        text = text[len(opening) :].lstrip(".:,! ")
    if (bare := text.rstrip(".! ")).lower().endswith(closing):
        text = bare[: -len(closing)].rstrip()
    return text


def _voice(message: Message) -> Narration:
    if message.event == WEEKLY:
        return Narration()
    if message.recording and message.recording.agency_id != message.agency_id:
        raise ValidationError({"recording": "There is no such recording."})
    narration = narrate(message.opening, message.text, message.closing, message.recording)
    added = _DECODER_WORDS + _DECODER_PER_PLACE * len(message.locations)
    if (over := added + len(message.event_name + message.area + message.script) - MAX_SCRIPT) > 0:
        why = (
            "With its opening, its closing and the sentence that decoders add, "
            f"it is {over:,} characters over {MAX_SCRIPT:,}."
        )
        raise ValidationError({"text": why})
    message.voice_seconds, message.audio_missing = round(narration.seconds, 1), narration.missing
    return narration
