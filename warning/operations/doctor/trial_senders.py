"""One test from each sender. The outbox would pick its own route, so these go around it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from queue import SimpleQueue
from time import sleep

from django.db import transaction
from django.utils import timezone

from directory.models import Agency, Channel, OptOut
from notifications.channels.errors import explain, rule_for
from notifications.channels.event_loop import start_requests
from notifications.channels.provider import Route, SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import every_route, provider_of
from notifications.channels.verdicts import FAIL, OK, WARN, Verdict
from notifications.content.wording import sms_text
from notifications.models import Kind, Lane, Mode, Notification, Priority, Result, State, Status
from notifications.outbox.health import forget_failures
from warning.operations.purposes import TrialPage

# Names no delivery, so that a receipt cannot make the outbox try again by another route.
_NO_DELIVERY = 0
_NOUNS = {"sms": "text", "voice": "call", "email": "email"}


def try_each(
    agency: Agency, address: str, extension: str, wait: int
) -> Iterator[tuple[Route, Report]]:
    """Each route with what became of its test. One at a time, as a phone takes one call."""
    phone = [Channel.VOICE] if extension else [Channel.SMS, Channel.VOICE]
    senders = {
        (channel, route.index, route.sender): route
        for channel in ([Channel.EMAIL] if "@" in address else phone)
        for lane in (Lane.PAGE, Lane.BULK)
        for route in every_route(channel, lane)
    }
    ordered = sorted(senders.values(), key=lambda route: (route.channel, route.index))
    for n, route in enumerate(ordered, 1):
        # Any agency's opt-out counts, since they all share these senders.
        if OptOut.objects.filter(channel=route.channel, address=address).exists():
            yield route, Report(_NO_DELIVERY, Outcome.FAILED, error="opted-out")
            continue
        message = _message(agency, route, f"Test {n} of {len(ordered)}", wait)
        job = SendJob(_NO_DELIVERY, message, route, address, extension, "en")
        if route.channel == Channel.SMS:
            job.body = sms_text(message, "en")
        with _script_for(job):
            report = _follow(job, wait)
        yield route, report


def verdicts(agency: Agency, address: str, extension: str, wait: int) -> Iterator[Verdict]:
    for route, report in try_each(agency, address, extension, wait):
        level, words = _judge(route, report)
        if level == OK:
            forget_failures(route)
        backup = " (backup)" if route.slot else ""
        yield Verdict(level, f"The {_NOUNS[route.channel]} from {route.sender}{backup} {words}")


def _message(agency: Agency, route: Route, label: str, wait: int) -> Notification:
    text = f"{label} from {agency}. No answer is needed."
    if route.channel == Channel.SMS:
        text += " Reply HELP for help, STOP to opt out."
    now = timezone.now()
    return Notification(
        agency=agency,
        mode=Mode.DRILL,
        kind=Kind.DIRECT,
        state=State.ACTIVE,
        priority=Priority.DIRECT,
        purpose=TrialPage.name,
        text=text,
        channels=[route.channel],
        started_at=now,
        expires_at=now + timedelta(seconds=wait + 30),
    )


@contextmanager
def _script_for(job: SendJob) -> Iterator[None]:
    """An answered call fetches its words by its delivery, which so exists while it lasts."""
    if job.route.channel != Channel.VOICE:
        yield
        return
    with transaction.atomic():
        job.notification.save()
        # Settled from the start, so that no receipt leads to a redial.
        job.delivery_id = job.notification.deliveries.create(
            lane=Lane.PAGE,
            channel=Channel.VOICE,
            address=job.address,
            route=job.route.index,
            status=Status.CLOSED,
            result=Result.DELIVERED,
            due_at=timezone.now(),
        ).pk
    try:
        yield
    finally:
        job.notification.delete()


def _follow(job: SendJob, wait: int) -> Report:
    began, report = timezone.now(), _ask(job)
    if not provider_of(job.route.channel, job.route.index).can_look_up:
        return report
    job = replace(job, sent_at=began, provider_id=report.provider_id)
    while report.outcome == Outcome.ACCEPTED and not job.hang_up:
        sleep(1)
        job.hang_up = timezone.now() - began >= timedelta(seconds=wait)
        news = _ask(job)
        if job.hang_up and news.outcome == Outcome.CALL_ENDED:
            return news._replace(outcome=Outcome.FAILED, error="no-answer")
        if news.outcome not in (Outcome.NO_NEWS, Outcome.NOT_FOUND):
            report = news
    return report


def _ask(job: SendJob) -> Report:
    reports: SimpleQueue[Report] = SimpleQueue()
    start_requests([job], lambda _, report: reports.put(report))
    return reports.get()


def _judge(route: Route, report: Report) -> Verdict:
    if report.outcome == Outcome.FAILED:
        rule, why = rule_for(report.error), explain(report.error)
        if rule.problem or rule.opts_out or report.error in ("opted-out", "busy", "no-answer"):
            return Verdict(WARN, f"did not reach you, so that sender is unproven: {why}.")
        return Verdict(FAIL, f"failed: {why}.")
    if report.outcome not in (Outcome.ACCEPTED, Outcome.HANDED_OVER):
        return Verdict(OK, "was answered." if route.channel == Channel.VOICE else "was delivered.")
    if route.channel == Channel.EMAIL:
        return Verdict(OK, "was accepted. See that it is in your inbox.")
    return Verdict(WARN, "was accepted, and no receipt came in time. See that it reached you.")
