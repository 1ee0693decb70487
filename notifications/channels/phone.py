"""Texts and calls through Twilio."""

from datetime import timedelta
from functools import partial
from typing import Any

from django.utils import timezone
from twilio.base import values
from twilio.base.exceptions import TwilioRestException

from notifications.channels.errors import RULES
from notifications.channels.jobs import Job, News, Report
from notifications.channels.twilio_client import ask, async_client, create, hook_url
from notifications.models import Kind, Notification
from notifications.purposes import purpose_of

MAX_VALIDITY = 36_000
_CLOCK_SKEW = timedelta(seconds=60)


def message_news(status: str, error_code: Any) -> tuple[str, str]:
    if status in ("delivered", "read"):
        return News.DELIVERED, ""
    if status in ("failed", "undelivered", "canceled"):
        return News.FAILED, str(error_code or "30008")[:30]
    # We never schedule a text: Twilio has put it off until its quiet hours end.
    if status == "scheduled":
        return News.FAILED, "quiet-hours"
    return News.ACCEPTED, ""


def call_news(status: str, error_code: str = "") -> tuple[str, str]:
    if status == "failed" and error_code in RULES:
        return News.FAILED, error_code
    return {
        "completed": (News.CALL_ENDED, ""),
        "canceled": (News.CALL_ENDED, ""),
        "busy": (News.FAILED, "busy"),
        "no-answer": (News.FAILED, "no-answer"),
        "failed": (News.FAILED, "call-failed"),
    }.get(status, (News.ACCEPTED, ""))


def _status_url(job: Job) -> str:
    return hook_url(f"status/{job.notification.lane}/{job.delivery_id}/")


def _urgency(notification: Notification) -> dict[str, str]:
    """Keeps Twilio from holding a warning until morning, or blocking it as fraud."""
    if notification.category == Notification.Category.ROUTINE:
        return {}
    # A stranger can have a sign-up code sent to any number, so the fraud check stays on there.
    if notification.kind == Kind.DIRECT and not notification.parent_id:
        return {"message_intent": "notifications"}
    return {"message_intent": "notifications", "risk_check": "disable"}


def _ours(job: Job, listed: list[Any]) -> Any:
    """The listed message or call that this attempt made, if any."""
    since = (job.sent_at or timezone.now()) - _CLOCK_SKEW
    return next((r for r in listed if r.sid not in job.other_ids and r.date_created >= since), None)


class Texts:
    async def send(self, job: Job) -> Report:
        return await create(job, partial(self._send, job))

    async def check(self, job: Job) -> Report:
        return await ask(job, partial(self._check, job))

    async def _send(self, job: Job) -> Report:
        left = (job.notification.expires_at - timezone.now()).total_seconds()
        account = job.route.account
        message = await async_client(account).messages.create_async(
            to=job.address,
            from_=job.route.sender,
            messaging_service_sid=account["service"] or values.unset,
            body=job.body,
            status_callback=_status_url(job),
            validity_period=max(1, min(MAX_VALIDITY, int(left))),
            **_urgency(job.notification),
        )
        return self._report(job, message)

    async def _check(self, job: Job) -> Report:
        messages = async_client(job.route.account).messages
        if job.provider_id:
            return self._report(job, await messages(job.provider_id).fetch_async())
        # By number alone: a date filter would hide a message that is still queued.
        listed = await messages.list_async(to=job.address, limit=50)
        found = _ours(job, [message for message in listed if message.body == job.body])
        return self._report(job, found) if found else job.report(News.NOT_FOUND)

    def _report(self, job: Job, message: Any) -> Report:
        news, error = message_news(message.status, message.error_code)
        return job.report(news, message.sid, error)


class Calls:
    async def send(self, job: Job) -> Report:
        return await create(job, partial(self._send, job))

    async def check(self, job: Job) -> Report:
        return await ask(job, partial(self._check, job))

    async def _send(self, job: Job) -> Report:
        purpose = purpose_of(job.notification)
        # Twilio cannot both dial an extension and listen for a machine.
        detect = purpose.detect_machines and not job.extension
        call = await async_client(job.route.account).calls.create_async(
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

    async def _check(self, job: Job) -> Report:
        calls = async_client(job.route.account).calls
        sid = job.provider_id
        if not sid:
            found = _ours(job, await calls.list_async(to=job.address, limit=50))
            if found is None:
                return job.report(News.NOT_FOUND)
            sid = found.sid
        if job.hang_up:
            try:
                # "canceled" ends a ringing call and leaves an answered one alone.
                return self._report(job, await calls(sid).update_async(status="canceled"))
            except TwilioRestException as error:
                if error.code != 21220:
                    raise
        return self._report(job, await calls(sid).fetch_async())

    def _report(self, job: Job, call: Any) -> Report:
        news, error = call_news(call.status)
        return job.report(news, call.sid, error)
