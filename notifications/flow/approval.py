"""Call-outs that need a second person's word, and what happens when it does not come."""

from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Agency, Channel, Contact, Membership, Role
from directory.models.access import roles_from
from notifications.audience.survey import Survey
from notifications.channels.routes import is_configured
from notifications.content.purposes import Purpose, register
from notifications.content.sentences import whole_sentences
from notifications.content.wording import gist
from notifications.flow import lifecycle
from notifications.flow.codes import reserve_code
from notifications.models import Answer, Kind, Notification, Priority, Recipient, State


def may_need(notification: Notification) -> bool:
    agency = notification.agency
    has_rules = agency.approve_multi_city or agency.approve_above is not None
    return has_rules and notification.kind == Kind.CALLOUT


def reason_for(notification: Notification, survey: Survey) -> str:
    """Why the agency's rules hold this call-out; empty if they do not."""
    agency, reasons = notification.agency, []
    if notification.kind != Kind.CALLOUT:
        return ""
    if agency.approve_multi_city and len(cities := survey.cities()) > 1:
        reasons.append(f"It covers {len(cities)} cities: {', '.join(cities)}.")
    if agency.approve_above is not None and survey.people > agency.approve_above:
        reasons.append(f"It goes to more than {agency.approve_above:,} people.")
    return " ".join(reasons)


def request(callout: Notification, reason: str, by: Membership | None) -> None:
    agency, now = callout.agency, timezone.now()
    callout.state, callout.approval_reason = State.AWAITING_APPROVAL, reason
    callout.step_due_at = now + timedelta(seconds=agency.approval_wait)
    callout.record("held", f"It needs approval. {reason}")
    callout.save()
    approvers = [pk for pk in _approvers(agency) if not by or pk != by.contact_id]
    half = agency.approval_wait // 2
    text_first = list(filter(is_configured, [Channel.SMS])) or [Channel.EMAIL]
    people = callout.counts["recipients"]
    page = Notification.objects.create(
        agency=agency,
        mode=callout.mode,
        kind=Kind.PAGE,
        state=State.SCHEDULED,
        priority=Priority.PAGE,
        purpose=Approval.name,
        reference=callout.reference,
        parent=callout,
        code=reserve_code(callout.expires_at),
        text=f"{by or 'A procedure'} asks approval for a call-out to {people:,} people. "
        f'{gist(reason, 160)} It says: "{whole_sentences(callout.text, 1000)}"',
        to={"contacts": approvers},
        channels=text_first,
        steps=[
            {"to": {"contacts": approvers}, "channels": text_first, "within": half},
            {"to": {}, "channels": [Channel.VOICE], "within": agency.approval_wait - half},
        ],
        expires_at=callout.expires_at,
    )
    lifecycle.release(page)


def _approvers(agency: Agency) -> list[int]:
    if agency.approver_group:
        contacts = agency.approver_group.contacts.exclude(kind=Contact.Kind.RESIDENT)
    else:
        contacts = Contact.objects.filter(
            membership__agency=agency, membership__role__in=roles_from(Role.APPROVER)
        )
    return list(contacts.values_list("pk", flat=True))


@transaction.atomic
def approve(callout: Notification, by: Membership) -> None:
    by.require(Role.APPROVER)
    _lock_waiting(callout)
    if callout.created_by_id == by.user_id:
        raise PermissionDenied("Nobody approves their own call-out.")
    _let_go(callout, str(by), "approved", "Approved.")


@transaction.atomic
def refuse(callout: Notification, by: Membership, reason: str = "") -> None:
    by.require(Role.APPROVER)
    _lock_waiting(callout)
    lifecycle.end(callout, State.CANCELLED, f"Approval refused. {reason}".strip(), by)


@transaction.atomic
def override(callout: Notification, by: Membership, reason: str) -> None:
    by.require(Role.DISPATCHER)
    if not reason.strip():
        raise ValidationError({"reason": "Say why this cannot wait for approval."})
    _lock_waiting(callout)
    if callout.agency.when_unanswered == Agency.Unanswered.HOLD:
        raise PermissionDenied("This agency's policy is to wait for an approver.")
    if callout.step_due_at and callout.step_due_at > timezone.now():
        left = (callout.step_due_at - timezone.now()).seconds + 1
        raise Conflict(f"The approvers have {left} more seconds to answer.")
    _let_go(callout, f"{by} (override)", "override", f"Sent without approval: {reason}")


def when_unanswered(callout: Notification) -> None:
    """Use under the call-out's lock, once the approvers' time is up."""
    policy = Agency.Unanswered(callout.agency.when_unanswered)
    callout.step_due_at = None
    callout.record("unanswered", f"No approver answered. Agency policy: {policy.label.lower()}.")
    if policy == Agency.Unanswered.SEND:
        _let_go(callout, "agency policy", "override", "Sent without approval, as none came.")
    callout.save()


def _lock_waiting(callout: Notification) -> None:
    callout.lock()
    if callout.state != State.AWAITING_APPROVAL:
        raise Conflict(
            f"{callout} is {callout.get_state_display().lower()}, not awaiting approval."
        )
    if callout.expires_at <= timezone.now():
        raise Conflict(f"{callout} has expired.")


def _let_go(callout: Notification, who: str, kind: str, words: str) -> None:
    callout.approved_by = who
    callout.record(kind, words, who)
    lifecycle.release(callout)
    lifecycle.close_approval_request(callout)


@register
class Approval(Purpose):
    name = "approval"
    reply_phrase = "approval_reply"
    keys_phrase = "approval_keys"
    buttons = {Answer.ACKNOWLEDGED: "Approve", Answer.DECLINED: "Refuse"}
    needs_code = decline_ends = may_be_relayed = True

    def answered(
        self, notification: Notification, recipient: Recipient, by: Any, typed: str
    ) -> str:
        callout = Notification.objects.get(pk=notification.parent_id or 0)
        try:
            _lock_waiting(callout)
        except Conflict:
            if callout.approved_by:
                return f"That call-out was already approved by {callout.approved_by}."
            return "That call-out was refused, cancelled or has expired. Nothing was sent."
        relayed = isinstance(by, Membership) and by.contact_id != recipient.contact_id
        who = f"{recipient.name}, as recorded by {by}" if relayed else recipient.name
        # They are told, so that a word put in their mouth does not go unnoticed.
        you = f"{by} recorded that you" if relayed else "You"
        doubt = " If you did not, call the dispatcher now." if relayed else ""
        if recipient.answer == Answer.DECLINED:
            lifecycle.end(callout, State.CANCELLED, "Approval refused.", who)
            return f"{you} refused the call-out. Nothing will be sent.{doubt}"
        _let_go(callout, who[:300], "approved", "Approved.")
        return f"{you} approved the call-out to {callout.counts['recipients']:,} people.{doubt}"
