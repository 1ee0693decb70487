"""A page's steps. Everything here runs under the page's lock, and the caller saves the page."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from notifications.alarms.fallback import raise_alarm
from notifications.audience.recipients import add_recipients, audience_of, router_for
from notifications.channels.errors import opt_out_errors
from notifications.content.purposes import purpose_of
from notifications.content.sentences import whole_sentences
from notifications.models import Answer, Notification, Result, State
from notifications.outbox.attempts import OPEN
from notifications.outbox.nudge import nudge

_NAMES_SHOWN = 8


def begin_step(page: Notification) -> None:
    step = page.steps[page.step]
    answered = set(page.recipients.exclude(answer="").values_list("contact", flat=True))
    silent = list(page.recipients.filter(answer="").values_list("contact", flat=True))
    people = [
        person
        for batch in audience_of(page, step["to"] or {"contacts": silent})
        for person in batch
        if person.contact_id not in answered
    ]
    router = router_for(page, step["channels"])
    add_recipients(page, [people], router)
    page.step_due_at = timezone.now() + timedelta(seconds=step["within"])
    how = " and ".join(step["channels"])
    whom = _names([person.name for person in people]) or "nobody, as the step has no one to page"
    page.record("step", f"Step {page.step + 1} of {len(page.steps)}, by {how}: {whom}.")
    for person in people:
        now, _ = router.route(person.points)
        if missing := [c for c in step["channels"] if c not in {line[0] for line in now}]:
            text = f"{person.name} has no usable {' or '.join(missing)} point"
            instead = f"; using {now[0][0]}." if now else ", nor any other."
            page.record("unusable", text + instead, contact_id=person.contact_id)
    nudge(page.lane)


def escalate(page: Notification, why: str) -> None:
    if page.step + 1 < len(page.steps):
        page.record("escalated", f"{why} Going on to the next step.")
        page.step += 1
        begin_step(page)
        return
    page.move_to(State.EXHAUSTED)
    page.step_due_at = None
    page.untidy = True  # What is still queued is closed once the page expires.
    page.record("exhausted", f"{why} No steps are left.")
    sound_unanswered(page)
    purpose_of(page).ended(page)


def sound_unanswered(page: Notification) -> None:
    if not purpose_of(page).loud:
        return
    if page.need == Notification.Need.ALL:
        silent = list(page.recipients.filter(answer="").values_list("name", flat=True))
        headline = f"No answer to a roll call from {_names(silent) or 'anyone able to help'}"
    else:
        headline = "Nobody has taken a page"
    words = (
        f"UNANSWERED. {headline}: {whole_sentences(page.text, 500)}\nPlease call the dispatcher."
    )
    raise_alarm(page, words, ["sms", "voice"])


def pass_hopeless_steps(page: Notification) -> None:
    """Do not wait out a step from which no answer can come."""
    while page.state == State.ACTIVE and not _may_yet_answer(page):
        escalate(page, "Nobody at this step can be reached.")


def after_decline(page: Notification, step: int) -> None:
    """Escalate at once. The last step is left to those in it who have not yet answered."""
    if page.state != State.ACTIVE or step != page.step:
        return
    if page.step + 1 < len(page.steps) or not _may_yet_answer(page):
        escalate(page, f"{Answer.DECLINED.label}.")


def _may_yet_answer(page: Notification) -> bool:
    reached = (Result.ACCEPTED, Result.VOICEMAIL, Result.DELIVERED)
    hopeful = page.deliveries.filter(
        Q(status__in=OPEN) | Q(result__in=reached),
        contact__in=page.recipients.filter(answer="").values("contact"),
    ).exclude(error__in=opt_out_errors())
    if page.need == Notification.Need.ONE:
        hopeful = hopeful.filter(step=page.step)
    return hopeful.exists()


def _names(names: list[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
