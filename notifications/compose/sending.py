"""The one way in: a notification and all the work it implies commit together."""

from django.core.exceptions import ValidationError
from django.db import transaction

from directory.base.locks import long_write
from directory.models import Role
from notifications.audience.recipients import add_recipients, audience_of, router_for
from notifications.compose.drafts import Draft, build, missing_providers
from notifications.flow import approval, lifecycle
from notifications.flow.codes import reserve_code
from notifications.models import Kind, Mode, Notification


class NobodyThere(ValidationError):
    """The audience is well formed, and has no people in it."""


def send(draft: Draft) -> Notification:
    if draft.by:
        draft.by.require(Role.DISPATCHER)
    notification = build(draft)
    if missing := missing_providers(draft):
        raise ValidationError({"channels": missing})
    with long_write() if notification.kind == Kind.CALLOUT else transaction.atomic():
        if notification.kind == Kind.PAGE:
            _refuse_drill_without_staff(notification)
            notification.code = reserve_code(notification.expires_at)
        notification.save()
        notification.record(
            "created", f"{notification.mode.upper()}: {notification.text}", draft.by
        )
        if notification.kind == Kind.PAGE or not _add_audience_and_hold(notification, draft):
            lifecycle.release(notification)
    return notification


def _add_audience_and_hold(notification: Notification, draft: Draft) -> bool:
    """Fix the audience now, so that what is approved is what is sent. Says if it must wait."""
    router = router_for(notification, notification.channels)
    survey = add_recipients(notification, audience_of(notification, notification.to), router)
    if not survey.people:
        raise NobodyThere({"to": why_nobody(notification)})
    notification.record(
        "audience", f"People: {survey.people:,}. With no usable point: {survey.unreachable:,}."
    )
    reason = approval.reason_for(notification, survey)
    if reason and draft.standing_approval:
        notification.approval_reason, notification.approved_by = reason, draft.standing_approval
        notification.record("approved", f"{reason} Standing approval: {draft.standing_approval}")
    elif reason:
        approval.request(notification, reason, draft.by)
        return True
    return False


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
