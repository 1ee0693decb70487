"""What the steps that send something have in common."""

import logging
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from directory.base.errors import Conflict, describe
from directory.models import Agency
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.channels.routes import is_configured
from notifications.compose.drafts import MAX_TEXT, Draft
from notifications.compose.followups import move_expiry
from notifications.compose.preview import preview
from notifications.compose.sending import NobodyThere, send
from notifications.content.sentences import whole_sentences
from notifications.flow import lifecycle
from notifications.models import Kind, Notification, Priority
from notifications.models.thread import Thread
from warning.procedures.actions.registry import Action, NothingToDo
from warning.procedures.actions.texts import with_short_texts
from warning.procedures.facts.filling import filled
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty

logger = logging.getLogger(__name__)


def working(channels: list[str]) -> list[str]:
    """A plan goes ahead on the channels that are set up. With none, the send says what to set."""
    return list(filter(is_configured, channels)) or channels


def fitting(text: str, most: int = MAX_SMS_TEXT) -> str:
    """A long narrative must be shortened, not refused."""
    return whole_sentences(text, most)


def draft_for(duty: Duty, **fields: Any) -> Draft:
    params, run = duty.params, duty.run
    translations = params.get("translations", {})
    left = run.expires_at and max(1, int((run.expires_at - timezone.now()).total_seconds()))
    given = {
        "text": fitting(params.get("text", ""), MAX_TEXT),
        "channels": working(params.get("channels", ["sms"])),
        "to": params.get("to", {}),
        "subject": params.get("subject", "")[:200],
        "details": params.get("details", ""),
        "translations": {code: fitting(one, MAX_TEXT) for code, one in translations.items() if one},
        "expires_in": left,
    }
    draft = Draft(duty.agency, run.mode, reference=run.reference, **given | fields)
    brief = {} if "text" in fields else params.get("brief", {})
    return with_short_texts(draft, brief, params.get("link", ""))


def already_told(duty: Duty, this_round: bool = True) -> list[int]:
    earlier = Duty.objects.filter(
        agency=duty.agency, run__reference=duty.run.reference, action=duty.action
    ).exclude(notification=None)
    if this_round:
        earlier = earlier.filter(run__round=duty.run.round)
    return list(earlier.values_list("notification", flat=True))


class Sends(Action):
    # An empty audience is usually a fault in the directory, which someone must hear of.
    may_be_empty = False

    def fill(self, params: dict[str, Any], trigger: Trigger) -> Any:
        whole = super().fill(params, trigger)
        texts = {"en": params.get("text", ""), **params.get("translations", {})}
        brief = filled(texts, trigger.facts | trigger.brief)
        return whole | {"brief": brief} if trigger.brief else whole

    def draft(self, duty: Duty) -> Draft:
        return draft_for(duty)

    def rehearse(self, duty: Duty) -> str:
        draft = self.draft(duty)
        seen = preview(draft)
        names = f" ({', '.join(seen['names'])})" if seen["names"] else ""
        by = ", ".join(channel for channel, count in seen["by_channel"].items() if count)
        words = f"To {seen['recipients']:,}{names}, by {by or 'nothing'}: “{draft.text}”"
        return " ".join([words, *seen["warnings"]])

    def perform(self, duty: Duty) -> str:
        try:
            duty.notification = sent = send(self.draft(duty))
        except NobodyThere as error:
            if self.may_be_empty or duty.run.extends:
                raise NothingToDo("There is nobody to tell who has not been told.") from error
            raise
        for older in self.replaces(duty):
            self.stand_down(older, f"{sent} replaces it.")
        return f"{sent}, to {sent.counts['recipients']:,}."

    def replaces(self, duty: Duty) -> Iterable[Duty]:
        """Those whose words this one's put out of date."""
        return ()

    def stand_down(self, duty: Duty, reason: str = "It is no longer needed.") -> None:
        for one in Thread(duty.notification).warnings if duty.notification else []:
            withdraw(one, reason)

    def follow_expiry(self, duty: Duty, params: dict[str, Any]) -> None:
        sent, until = duty.notification, duty.run.expires_at
        if sent and until and sent.kind != Kind.PAGE:
            duty.params = params  # For the words alone; it is not saved.
            words = draft_for(duty)
            for one in sent.all_sends():
                move_expiry(one, until, words.text, words.translations, words.short_texts)


def earlier_rounds(duty: Duty) -> QuerySet[Duty]:
    same = Duty.objects.filter(
        agency=duty.agency, run__reference=duty.run.reference, action=duty.action
    )
    return same.filter(run__lt=duty.run.pk).exclude(run__round=duty.run.round).order_by("pk")


def withdraw(notification: Notification | None, reason: str = "It is no longer needed.") -> None:
    if notification:
        with suppress(Conflict):  # It has already ended.
            lifecycle.cancel(notification, reason=reason)


def tell_fallback_group(agency: Agency, mode: str, reference: str, text: str) -> None:
    to = {"groups": [agency.fallback_group.slug] if agency.fallback_group else []}
    draft = Draft(agency, mode, fitting(text), working(["sms"]), to, reference=reference)
    draft.kind, draft.purpose, draft.priority = Kind.NOTICE, "alarm", Priority.ALARM
    try:
        send(draft)
    except ValidationError as error:
        logger.error("%s could not be told of a fault: %s", agency.slug, describe(error))
