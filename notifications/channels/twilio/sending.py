"""Texts and calls through Twilio."""

from datetime import timedelta
from functools import partial
from typing import Any

from django.utils import timezone
from twilio.base import values
from twilio.base.exceptions import TwilioRestException

from notifications.channels.provider import SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.twilio.accounts import account_of
from notifications.channels.twilio.callbacks import call_outcome, hook_url, message_outcome
from notifications.channels.twilio.client import ask, async_client, create
from notifications.content.purposes import purpose_of
from notifications.models import Kind, Notification

MAX_VALIDITY = 36_000
_CLOCK_SKEW = timedelta(seconds=60)


def _status_url(job: SendJob) -> str:
    return hook_url(f"status/{job.notification.lane}/{job.delivery_id}/")


def _urgency(notification: Notification) -> dict[str, str]:
    """Keeps Twilio from holding a warning until morning, or blocking it as fraud."""
    if notification.category == Notification.Category.ROUTINE:
        return {}
    # A stranger can have a sign-up code sent to any number, so the fraud check stays on there.
    if notification.kind == Kind.DIRECT and not notification.parent_id:
        return {"MessageIntent": "notifications"}
    return {"MessageIntent": "notifications", "RiskCheck": "disable"}


def _ours(job: SendJob, listed: list[Any]) -> Any:
    """The listed message or call that this attempt made, if any."""
    since = (job.sent_at or timezone.now()) - _CLOCK_SKEW
    return next((r for r in listed if r.sid not in job.other_ids and r.date_created >= since), None)


def _is_same_text(message: Any, job: SendJob) -> bool:
    """A person's first text has a line more than the rest."""
    return bool(f"{message.body}\n".startswith(f"{job.body}\n"))


class Texts:
    async def send(self, job: SendJob) -> Report:
        return await create(job, partial(self._send, job))

    async def check(self, job: SendJob) -> Report:
        return await ask(job, partial(self._check, job))

    async def _send(self, job: SendJob) -> Report:
        left = (job.notification.expires_at - timezone.now()).total_seconds()
        account = account_of(job.route)
        form = {
            "To": job.address,
            "From": job.route.sender,
            "MessagingServiceSid": job.route.group or None,
            "Body": job.body,
            "StatusCallback": _status_url(job),
            "ValidityPeriod": max(1, min(MAX_VALIDITY, int(left))),
        }
        # Below `messages.create`, whose unused arguments and parsed dates add a third to the cost.
        made = await async_client(account).api.v2010.create_async(
            "POST",
            f"/Accounts/{account['sid']}/Messages.json",
            data=form | _urgency(job.notification),
        )
        outcome, error = message_outcome(made.get("status"), made.get("error_code"))
        return job.report(outcome, made.get("sid") or "", error)

    async def _check(self, job: SendJob) -> Report:
        messages = async_client(account_of(job.route)).messages
        if job.provider_id:
            return self._report(job, await messages(job.provider_id).fetch_async())
        # By number alone: a date filter would hide a message that is still queued.
        listed = await messages.list_async(to=job.address, limit=50)
        found = _ours(job, [one for one in listed if _is_same_text(one, job)])
        return self._report(job, found) if found else job.report(Outcome.NOT_FOUND)

    def _report(self, job: SendJob, message: Any) -> Report:
        outcome, error = message_outcome(message.status, message.error_code)
        return job.report(outcome, message.sid, error)


class Calls:
    async def send(self, job: SendJob) -> Report:
        return await create(job, partial(self._send, job))

    async def check(self, job: SendJob) -> Report:
        return await ask(job, partial(self._check, job))

    async def _send(self, job: SendJob) -> Report:
        purpose = purpose_of(job.notification)
        # Twilio cannot both dial an extension and listen for a machine.
        detect = purpose.detect_machines and not job.extension
        call = await async_client(account_of(job.route)).calls.create_async(
            to=job.address,
            from_=job.route.sender,
            url=hook_url(f"call/{job.delivery_id}/"),
            status_callback=_status_url(job),
            timeout=purpose.ring_seconds,
            machine_detection="DetectMessageEnd" if detect else values.unset,
            machine_detection_timeout=45 if detect else values.unset,
            send_digits=f"WW{job.extension}" if job.extension else values.unset,
        )
        return self._report(job, call)

    async def _check(self, job: SendJob) -> Report:
        calls = async_client(account_of(job.route)).calls
        sid = job.provider_id
        if not sid:
            found = _ours(job, await calls.list_async(to=job.address, limit=50))
            if found is None:
                return job.report(Outcome.NOT_FOUND)
            sid = found.sid
        if job.hang_up:
            try:
                # "canceled" ends a ringing call and leaves an answered one alone.
                return self._report(job, await calls(sid).update_async(status="canceled"))
            except TwilioRestException as error:
                if error.code != 21220:
                    raise
        return self._report(job, await calls(sid).fetch_async())

    def _report(self, job: SendJob, call: Any) -> Report:
        outcome, error = call_outcome(call.status)
        return job.report(outcome, call.sid, error)
