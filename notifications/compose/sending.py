"""The one way in: a notification commits together with all that is needed to finish it."""

from django.core.exceptions import ValidationError
from django.db import transaction

from directory.base.locks import long_write
from directory.models import Role
from notifications.audience.area import scene_of
from notifications.audience.finding import Found
from notifications.audience.recipients import (
    audience_of,
    find_audience,
    survey_of,
)
from notifications.compose.drafts import Draft, build, missing_providers
from notifications.flow import approval, lifecycle, storing
from notifications.flow.codes import reserve_code
from notifications.models import Kind, Mode, Notification


class NobodyThere(ValidationError):
    """The audience is well formed, and has no people in it."""


def prepare(draft: Draft, counted: bool = False) -> Draft:
    """Find its people ahead of a transaction that will send it, so that the reading locks nothing.

    With `counted`, its head count is final from the start, however large.
    """
    notification = build(draft)
    if notification.kind != Kind.PAGE:
        draft.found = _find(notification, draft, counted)
    return draft


def _find(notification: Notification, draft: Draft, counted: bool = False) -> Found:
    """Where it may need approval, the audience is fixed now, so that what is approved is sent."""
    scene = scene_of(notification.agency, notification.to)
    ruled = approval.may_need(notification)
    in_full = (
        counted or notification.kind != Kind.CALLOUT or (ruled and not draft.standing_approval)
    )
    return find_audience(notification, scene, None if in_full else storing.SLICE, cities=ruled)


def send(draft: Draft) -> Notification:
    if draft.by:
        draft.by.require(Role.DISPATCHER)
    notification = build(draft)
    if missing := missing_providers(draft):
        raise ValidationError({"channels": missing})
    if notification.kind == Kind.PAGE:
        with transaction.atomic():
            _refuse_drill_without_staff(notification)
            notification.code = reserve_code(notification.expires_at)
            _create(notification, draft)
            lifecycle.release(notification)
        return notification
    found = _find(notification, draft) if draft.found is None else draft.found
    reason = draft.held_for or _reason(notification, found)
    with long_write() if notification.kind == Kind.CALLOUT else transaction.atomic():
        _create(notification, draft)
        _add_audience(notification, found)
        if reason and not draft.standing_approval:
            approval.request(notification, reason, draft.by)
            return notification
        if reason:
            notification.approval_reason, notification.approved_by = reason, draft.standing_approval
            words = f"{reason} Standing approval: {draft.standing_approval}"
            notification.record("approved", words)
        lifecycle.release(notification)
    return notification


def _create(notification: Notification, draft: Draft) -> None:
    notification.save()
    notification.record("created", f"{notification.mode.upper()}: {notification.text}", draft.by)


def _reason(notification: Notification, found: Found) -> str:
    if not approval.may_need(notification):
        return ""
    reason = approval.reason_for(notification, survey_of(notification, found))
    return reason if found.whole else "It is large enough that it may need approval."


def _add_audience(notification: Notification, found: Found) -> None:
    first = storing.store(notification, found)
    if not (first.people or notification.growing):
        raise NobodyThere({"to": why_nobody(notification)})
    if not notification.growing:
        words = f"People: {first.people:,}. With no usable point: {first.unreachable:,}."
    elif found.whole:
        words = f"People: {len(found):,}. The nearest are written first."
    else:
        words = f"People: {first.people:,} so far. The rest are being found, nearest first."
    notification.record("audience", words)


def _refuse_drill_without_staff(page: Notification) -> None:
    named = page.to.get("contacts") or page.to.get("groups")
    if page.mode == Mode.DRILL and named and not any(map(any, audience_of(page, page.to))):
        raise NobodyThere({"to": why_nobody(page)})


def why_nobody(notification: Notification) -> str:
    if notification.mode == Mode.DRILL:
        return "There are no staff in this audience, and a drill reaches staff only."
    if notification.category == Notification.Category.ROUTINE:
        return "Nobody in this audience has opted in to routine messages."
    return "There is nobody in this audience."
