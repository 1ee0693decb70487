"""For pages where "ok" or "on my way" is not the answer that was asked for."""

from datetime import timedelta

from django.utils import timezone

from notifications.models import Answer, Notification, State

DECISIONS = (Answer.ACKNOWLEDGED, Answer.DECLINED)


def keep_asking(page: Notification, contacts: list[int | None]) -> None:
    """Forget these people's answers, so that the page goes on. Use under its lock."""
    page.recipients.filter(contact__in=contacts).update(answer="")
    settled_by_them = page.need == Notification.Need.ALL or page.acknowledged_by_id in contacts
    if page.state == State.ACKNOWLEDGED and settled_by_them:
        page.move_to(State.ACTIVE)
        page.acknowledged_by, page.acknowledged_at, page.answer = None, None, ""
        page.step_due_at = timezone.now() + timedelta(seconds=page.steps[page.step]["within"])
        page.record("reopened", "That was not the answer asked for, so the page goes on.")
        page.save()


def ask_for_decision(page: Notification) -> str:
    undecided = page.recipients.exclude(answer__in=DECISIONS)
    keep_asking(page, list(undecided.values_list("contact", flat=True)))
    return f"That is not a decision. Reply ACK {page.code} to approve, or NO {page.code} to refuse."
