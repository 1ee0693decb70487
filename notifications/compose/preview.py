"""What a send would do, worked out by the same code that would do it."""

import math
from collections import Counter
from collections.abc import Iterable
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings

from directory.base.bulk import side_by_side
from directory.models import Channel
from notifications.audience.area import AREA_KEYS, count_unplaced
from notifications.audience.census import SAMPLE, take_census
from notifications.audience.finding import Found
from notifications.audience.recipients import audience_of, count_audience, router_for, survey_of
from notifications.audience.survey import Survey
from notifications.channels.provider import calls_needed
from notifications.channels.routes import routes
from notifications.compose.drafts import Draft, build, missing_providers
from notifications.compose.sending import why_nobody
from notifications.content.parts import missing_from
from notifications.content.segments import costly_characters, count_segments
from notifications.content.wording import sms_text, text_in
from notifications.flow import approval
from notifications.models import Delivery, Kind, Notification, Status
from notifications.models.notification import SENDING_STATES
from notifications.outbox import rates
from notifications.outbox.first_texts import texted_before

_NAMES_SHOWN = 25


def preview(draft: Draft) -> dict[str, Any]:
    notification = build(draft)
    notification.code = "0000"
    by_area = any(key in notification.to for key in AREA_KEYS)
    elsewhere = [partial(count_unplaced, notification.agency)] if by_area else []
    (survey, lines, names, numbers), *unplaced = side_by_side(
        partial(_count, notification, draft.found), *elsewhere
    )
    seen = describe(notification, survey, lines, _share_never_texted(notification, numbers))
    reason = approval.reason_for(notification, survey)
    return seen | {
        "names": names,
        "without_location": unplaced[0] if by_area else survey.unplaced,
        "needs_approval": bool(reason) and not draft.standing_approval,
        "approval_reason": reason,
        "warnings": missing_providers(draft) + draft.doubts + seen["warnings"],
        "missing": missing_from(notification.text) if notification.is_warning else [],
    }


def describe(
    notification: Notification, survey: Survey, lines: Counter[tuple[str, str]], new: float = 0
) -> dict[str, Any]:
    """`new` is the share of its phones that have never been texted."""
    versions = {
        code: [_text(notification, code, first) for first in (False, True)]
        for code in ("en", *notification.translations)
    }
    # Each as most people will get it.
    texts = {code: both[new > 0.5] for code, both in versions.items()}
    messages: Counter[str] = Counter()
    segments = 0
    for (channel, language), count in lines.items():
        messages[channel] += count
        if channel == Channel.SMS:
            later, first = (one["segments"] for one in versions[text_in(notification, language)[1]])
            segments += round(count * (later + new * (first - later)))
    seconds = _seconds(notification, messages, segments)
    return {
        "kind": notification.kind,
        "recipients": survey.people,
        "names": [],
        "unreachable": survey.unreachable,
        "without_location": 0,
        "by_channel": {channel: messages[channel] for channel in Channel.values},
        "by_city": dict(survey.by_city.most_common()),
        "texts": texts,
        "choices": notification.choices,
        "segments": segments,
        "cost": _cost(notification, messages, segments),
        "estimated_seconds": seconds,
        "finishes_at": notification.send_at + timedelta(seconds=seconds),
        "expires_at": notification.expires_at,
        "missing": [],
        "needs_approval": False,
        "approval_reason": "",
        "warnings": list(
            _warnings(notification, survey, seconds, texts if segments else {}, lines)
        ),
    }


def _count(
    notification: Notification, found: Found | None
) -> tuple[Survey, Counter[tuple[str, str]], list[str], list[str]]:
    if notification.kind == Kind.CALLOUT:
        if found is None or not notification.update_of:
            found, survey = count_audience(notification)
        else:
            survey = survey_of(notification, found)
        census = take_census(notification, found)
        survey.unreachable = survey.people - census.reachable
        return survey, census.lines, [], census.numbers
    survey = Survey(notification.agency, notification.to)
    router = router_for(notification, notification.channels)
    languages: dict[Any, str] = {}
    names: list[str] = []
    for batch in audience_of(notification, notification.to, in_order=False):
        survey.add(batch)
        names += [person.name for person in batch[: _NAMES_SHOWN - len(names)]]
        for person in batch:
            now, _ = router.route(person.points)
            survey.unreachable += not now
            for line in now:
                languages.setdefault(line, person.language)
    lines = Counter((line[0], language) for line, language in languages.items())
    numbers = [line[1] for line in languages if line[0] == Channel.SMS]
    return survey, lines, names, numbers


def _share_never_texted(notification: Notification, numbers: list[str]) -> float:
    """A first text has one more line. In a large audience, this goes by a sample."""
    sample = numbers[:: len(numbers) // SAMPLE + 1]
    texted = {
        number for agency, number in texted_before(sample) if agency == notification.agency_id
    }
    return 1 - len(texted) / len(set(sample)) if sample else 0


def _text(notification: Notification, language: str, first: bool) -> dict[str, Any]:
    text, ways = sms_text(notification, language, first), routes(Channel.SMS, notification.lane)
    return {"sms": text, "segments": count_segments(text, ways[0].sender if ways else "")}


def _seconds(notification: Notification, messages: Counter[str], segments: int) -> int:
    """To start every first attempt. The channels run side by side."""
    slowest = 0.0
    for channel, count in messages.items():
        capped = channel == Channel.VOICE and _is_capped(notification, count)
        if rate := (rates.held_rate if capped else rates.set_rate)(notification, channel):
            slowest = max(slowest, (segments if channel == Channel.SMS else count) / rate)
    return math.ceil(slowest)


def _is_capped(notification: Notification, calls: int) -> bool:
    """Whether the limit on calls at once is what sets their pace."""
    slower = rates.held_rate(notification, Channel.VOICE) < rates.set_rate(
        notification, Channel.VOICE
    )
    return slower and calls > rates.calls_at_once(notification)


def _cost(notification: Notification, messages: Counter[str], segments: int) -> float | None:
    if not any(settings.PRICES.values()):
        return None
    minutes = messages["voice"] * math.ceil(rates.call_seconds(notification) / 60)
    units = {"sms": segments, "voice": minutes, "email": messages["email"]}
    return round(math.fsum(units[channel] * settings.PRICES[channel] for channel in units), 4)


def _warnings(
    notification: Notification,
    survey: Survey,
    seconds: int,
    texts: dict[str, Any],
    lines: Counter[tuple[str, str]],
) -> Iterable[str]:
    lifetime = (notification.expires_at - notification.send_at).total_seconds()
    if not survey.people:
        yield why_nobody(notification)
    if seconds > lifetime:
        yield (
            f"Sending would take {math.ceil(seconds / 60):,} minutes and outlast the alert, which "
            f"expires after {math.ceil(lifetime / 60):,}. The farthest people would be missed."
        )
    if _is_capped(notification, sum(n for line, n in lines.items() if line[0] == Channel.VOICE)):
        held, wanted = (
            rate(notification, Channel.VOICE) for rate in (rates.held_rate, rates.set_rate)
        )
        yield (
            f"Calls will start at about {held:,.1f} a second, and not {wanted:g}, as only "
            f"{rates.calls_at_once(notification):,} may be under way at once. For the full rate, "
            "the operator must raise TWILIO_MAX_CALLS to "
            f"{calls_needed(wanted * rates.call_seconds(notification)):,}."
        )
    if survey.unreachable:
        yield f"People with no usable point on these channels: {survey.unreachable:,}."
    for language, text in texts.items():
        if odd := costly_characters(text["sms"]):
            yield f"In {language}, {' '.join(odd)} cuts a segment from 160 characters to 70."
    missing = {code for _, code in lines if text_in(notification, code)[1] != code.split("-")[0]}
    if missing := missing - set(notification.translations):
        yield f"There is no translation for: {', '.join(sorted(missing))}. They get the main text."
    ahead = Notification.objects.filter(
        state__in=SENDING_STATES, kind=Kind.CALLOUT, priority__lte=notification.priority
    )
    busy = Delivery.objects.filter(notification__in=ahead, status=Status.QUEUED)
    if notification.kind == Kind.CALLOUT and busy.exists():
        yield "Another call-out is still sending. They share the rates, so this will take longer."
