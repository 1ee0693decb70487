"""An update: newer words to a thread's whole audience, which it may widen."""

from dataclasses import replace
from typing import Any

import numpy as np

from directory.base.errors import Conflict
from directory.base.locks import long_write
from directory.models import Membership, Role
from notifications.audience.area import scene_of
from notifications.audience.finding import Found, recipients_of
from notifications.audience.recipients import find_audience, survey_of
from notifications.audience.survey import Survey
from notifications.audience.widening import find_earlier, joined, joint_audience, without
from notifications.compose.drafts import DEFAULT_EXPIRY, Draft, build
from notifications.compose.preview import preview
from notifications.compose.requests import UpdateSerializer, read_fields
from notifications.compose.sending import send
from notifications.content.wording import phrase
from notifications.flow import approval, lifecycle
from notifications.models import Kind, Notification, State
from notifications.models.thread import Thread


def read_update(original: Notification, by: Membership, body: Any) -> "Update":
    return Update(original, by, read_fields(by, UpdateSerializer(data=body)))


def why_no_update(thread: Thread) -> str:
    first = thread.first
    if first.kind not in (Kind.CALLOUT, Kind.NOTICE) or first.purpose:
        return f"{first} cannot be updated: only call-outs and notices can. Send a new message."
    if first.started_at is None and first.state != State.CANCELLED:
        return f"{first} has not been sent. Cancel it, and compose it again."
    return "" if thread.latest else f"{first} was cancelled or lifted. Compose a new message."


class Update:
    """Its people are found when it is made, so that sending it holds locks only briefly.

    If what it adds needs approval, that part waits as a send of its own, and the rest goes at once.
    """

    def __init__(self, original: Notification, by: Membership | None, fields: dict[str, Any]):
        self.original, self.by, self.fields = original, by, fields
        self._plan(Thread(original))

    def _plan(self, thread: Thread) -> None:
        if refusal := why_no_update(thread):
            raise Conflict(refusal)
        self.thread, self.planned_for = thread, _outline(thread)
        # What an earlier update would have added is still wanted, with the newer words.
        self.waiting = [one for one in thread.warnings if one.state == State.AWAITING_APPROVAL]
        wanted = [*(one.to for one in self.waiting), self.fields.get("to", {})]
        adds = joint_audience(thread.first.agency, wanted)
        before = {"recipients_of": [one.pk for one in thread.holding]}
        self.whole = self._draft(adds | before)
        unsent = build(self.whole)
        self.whole.kind = unsent.kind
        earlier, self.untold = find_earlier(unsent, thread.holding)
        unsent.to = adds
        added = without(find_audience(unsent, scene_of(unsent.agency, adds), cities=True), earlier)
        self.whole.found, self.added = joined(earlier, added), len(added)
        self.now, self.held = self.whole, None
        if reason := _why_held(thread, unsent, earlier, added):
            self.now = replace(self.whole, to=before, found=earlier)
            self.held = replace(
                self.whole,
                to=adds,
                found=added,
                update_of=None,
                held_for=reason,
                standing_approval="",
            )

    def _draft(self, to: dict[str, Any]) -> Draft:
        first, last = self.thread.first, self.thread.latest
        assert last
        lifetime = max(int((last.expires_at - last.send_at).total_seconds()), DEFAULT_EXPIRY)
        inherited: dict[str, Any] = {
            "channels": last.channels,
            "expires_in": lifetime,
            "until_lifted": last.until_lifted,
        }
        draft = Draft(
            first.agency,
            first.mode,
            category=first.category,
            strategy=last.strategy,
            confirm_within=last.confirm_within,
            reference=first.reference,
            by=self.by,
            standing_approval=f"an update of {first} needs none for the people that it had.",
            kind=Kind.CALLOUT if last.kind == Kind.CALLOUT else "",
            update_of=first,
            **inherited | self.fields | {"to": to},
        )
        draft.text = _labeled(draft.text, "en")
        draft.translations = {code: _labeled(one, code) for code, one in draft.translations.items()}
        return draft

    def preview(self) -> dict[str, Any]:
        seen = preview(self.whole)
        if strangers := self.untold + self.added:
            seen["warnings"].append(
                f"People who have had no earlier message: {strangers:,}. They will get only this "
                "one, so it must say what the danger is and what to do."
            )
        return seen | {
            "added": self.added,
            "needs_approval": bool(self.held),
            "approval_reason": self.held.held_for if self.held else "",
        }

    @long_write()
    def send(self) -> Notification:
        """Returns the part that waits for approval, if one does."""
        if self.by:
            self.by.require(Role.DISPATCHER)
        thread = Thread.locked(self.original)
        if _outline(thread) != self.planned_for:
            self._plan(thread)
        # The approvers' time is not begun again, or updates could hold it back for ever.
        deadlines = [one.step_due_at for one in thread.sends if one in self.waiting]
        for one in thread.warnings:
            lifecycle.supersede(one, self.by, "An update follows.")
        sent = send(self.now)
        for one in thread.holding:
            one.record("updated", f"{sent} updates this: {sent.text}", self.by)
        if self.held is None:
            return sent
        held = send(replace(self.held, resend_of=sent))
        sent.record("held", f"It adds {self.added:,} people, who wait for approval as {held}.")
        if deadlines:
            held.step_due_at = deadlines[0]
            held.save(update_fields=["step_due_at"])
        return held


def _outline(thread: Thread) -> list[tuple[int, bool, bool]]:
    return [(one.pk, one.holds, one.state == State.AWAITING_APPROVAL) for one in thread.sends]


def _labeled(text: str, language: str) -> str:
    label = phrase("update", language)
    return text if text.upper().startswith(label) else f"{label} {text}"


def _why_held(thread: Thread, update: Notification, earlier: Found, added: Found) -> str:
    """Small additions are counted together, so that they cannot add up to what nobody approved."""
    if not (len(added) and approval.may_need(update)):
        return ""
    agency, reasons = update.agency, []
    if agency.approve_multi_city:
        before = Survey(agency, {})
        before.add_homes(earlier.homes.city, earlier.homes.longitude, earlier.homes.latitude)
        had = before.cities(earlier.scene.area if earlier.scene else None)
        new = [city for city in survey_of(update, added).cities() if city not in had]
        if new and len(had) + len(new) > 1:
            reasons.append(f"It widens {thread.first} into {', '.join(new)}.")
    if agency.approve_above is not None:
        asked = (one for one in thread.holding if not (one.update_of_id or "unreached" in one.to))
        last = max((one.pk for one in asked if one.approved_by), default=0)
        approved = recipients_of([one.pk for one in thread.holding if one.pk <= last])
        people = len(added) + int((~np.isin(earlier.homes.contact, approved)).sum())
        if people > agency.approve_above:
            reasons.append(
                f"It brings {thread.first} to {people:,} people with no approval, and the limit "
                f"is {agency.approve_above:,}."
            )
    return " ".join(reasons)
