"""A notification before it exists: what was asked for, checked against the directory."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.models import Agency, Channel, Contact, Group, Membership, Place
from directory.oncall.models import Schedule
from notifications.audience.area import AREA_KEYS, area_of, hazard_of
from notifications.audience.finding import NAMED_KEYS, Found, named_contacts
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.channels.routes import is_configured, settings_for
from notifications.content.wording import choices_line
from notifications.models import Kind, Mode, Notification, Policy, Priority, Recording, State
from notifications.replies.reading import PLEA, as_from_the_public, read

# Pages and notices use the fast lane, which a crowd would block.
MAX_NAMED = 500
MAX_TEXT = 10_000
DEFAULT_EXPIRY = 3600
_NAMED_BY_SLUG: dict[str, Any] = {
    "on_call": Schedule,
    "backup": Schedule,
    "groups": Group,
    "places": Place,
}


@dataclass
class Draft:
    agency: Agency
    mode: str
    text: str
    channels: list[str] = field(default_factory=list)
    # As in the API. Code may add `recipients_of` and `except_recipients_of`: notifications' ids.
    to: dict[str, Any] = field(default_factory=dict)
    # As in the API: within, need, then. It makes this a page; so does a policy.
    ack: dict[str, Any] | None = None
    policy: Policy | None = None
    subject: str = ""
    translations: dict[str, str] = field(default_factory=dict)
    details: str = ""
    recording: Recording | None = None
    category: str = Notification.Category.EMERGENCY
    strategy: str = Notification.Strategy.AT_ONCE
    confirm_within: int = 120
    send_at: datetime | None = None
    expires_in: int | None = None
    reference: str = ""
    by: Membership | None = None
    # The rest are for code, never for a request.
    standing_approval: str = ""
    kind: str = ""
    priority: int | None = None
    purpose: str = ""
    parent: Notification | None = None
    resend_of: Notification | None = None
    # As in the API: a call-out's numbered answers.
    choices: list[dict[str, Any]] = field(default_factory=list)
    # For code: by language, what a text says where calls and emails say more.
    short_texts: dict[str, str] = field(default_factory=dict)
    # Set by `prepare`.
    found: Found | None = None
    until_lifted: bool = False
    # For code: the first message of the thread, and why this needs approval whatever its size.
    update_of: Notification | None = None
    held_for: str = ""
    # What its preview should warn of.
    doubts: list[str] = field(default_factory=list)

    def steps(self) -> list[dict[str, Any]]:
        if self.policy:
            return [step.as_step() for step in self.policy.steps.all()]
        if self.ack is None:
            return []
        first = {"to": self.to, "channels": self.channels, "within": self.ack.get("within", 300)}
        return [first, *(first | {"to": {}} | step for step in self.ack.get("then", []))]


def build(draft: Draft) -> Notification:
    """The unsaved notification. Raises ValidationError, keyed by the field at fault."""
    steps, send_at = draft.steps(), max(draft.send_at or timezone.now(), timezone.now())
    send_at = send_at.astimezone(UTC)  # In local time, adding hours goes wrong twice a year.
    if draft.mode not in Mode.values:
        raise ValidationError({"mode": "Say whether this is live or a drill."})
    if draft.policy and not (steps and steps[0]["to"]):
        raise ValidationError({"policy": f"The first step of {draft.policy} names nobody."})
    first = steps[0] if steps else {"to": draft.to, "channels": draft.channels}
    # A saved policy may have aged; a page must still go to whoever is left in it.
    if not draft.policy:
        _check_audience(draft, "to", draft.to, is_page=bool(steps))
        for step in steps[1:]:
            if step["to"]:
                _check_audience(draft, "ack", step["to"], is_page=True)
    used = {channel for step in steps or [first] for channel in step["channels"]}
    choices = [_choice(**given) for given in draft.choices]
    if choices and steps:
        raise ValidationError({"choices": "A page has answers of its own. Leave out `ack`."})
    _check_text(draft, Channel.SMS in used or bool(steps), choices)
    kind = Kind.PAGE if steps else draft.kind or _kind(draft, send_at)
    waits = sum(step["within"] for step in steps)
    lifetime = draft.expires_in or max(DEFAULT_EXPIRY, waits + 600)
    return Notification(
        agency=draft.agency,
        mode=draft.mode,
        kind=kind,
        category=draft.category,
        state=State.SCHEDULED,
        priority=_priority(kind, draft.category) if draft.priority is None else draft.priority,
        purpose=draft.purpose,
        reference=draft.reference,
        subject=draft.subject,
        text=draft.text,
        translations=draft.translations,
        details=draft.details,
        choices=choices,
        short_texts=draft.short_texts,
        recording=draft.recording,
        to=first["to"],
        channels=list(dict.fromkeys(first["channels"])),
        strategy=draft.strategy,
        confirm_within=draft.confirm_within,
        need=draft.policy.need if draft.policy else (draft.ack or {}).get("need", "one"),
        steps=steps,
        parent=draft.parent,
        resend_of=draft.resend_of,
        update_of=draft.update_of,
        until_lifted=draft.until_lifted and kind == Kind.CALLOUT and draft.mode == Mode.LIVE,
        created_by=draft.by.user if draft.by else None,
        send_at=send_at,
        expires_at=send_at + timedelta(seconds=lifetime),
    )


def missing_providers(draft: Draft) -> list[str]:
    used = {channel for step in draft.steps() for channel in step["channels"]} | {*draft.channels}
    missing = sorted(channel for channel in used if not is_configured(channel))
    # A saved policy goes ahead on the channels that do work.
    if draft.policy and len(missing) < len(used):
        return []
    return [
        f"No provider is set up for {channel}: set {settings_for(channel)}." for channel in missing
    ]


def _choice(text: str, translations: Any = None, help: bool | None = None) -> dict[str, Any]:
    """Unless the sender says, an answer asks for help if it would as a reply."""
    plea = as_from_the_public(read(text)) == PLEA if help is None else help
    return {"text": text, "translations": dict(translations or {}), "help": plea}


def _check_text(draft: Draft, by_sms: bool, choices: list[dict[str, Any]]) -> None:
    limit = MAX_SMS_TEXT if by_sms else MAX_TEXT
    if choices:
        limit -= max(len(choices_line(choices, code)) for code in ("en", *draft.translations))
    for language, whole in {"en": draft.text, **draft.translations}.items():
        name = "text" if whole is draft.text else "translations"
        text = draft.short_texts.get(language, whole) if by_sms else whole
        if not text.strip():
            raise ValidationError({name: "The message is empty."})
        if len(text) > limit:
            raise ValidationError(
                {name: f"It has {len(text):,} characters; the limit is {limit:,}."}
            )


def _check_audience(draft: Draft, name: str, to: dict[str, Any], is_page: bool) -> None:
    try:
        check_names(draft.agency, to)
        if any(key in to for key in AREA_KEYS):
            if draft.mode == Mode.DRILL:
                raise ValidationError("A drill reaches staff only, so it cannot go to an area.")
            if is_page:
                raise ValidationError("A page goes to people, not an area. Leave out `ack`.")
            if (area := area_of(draft.agency, to)) is not None:
                hazard_of(draft.agency, to, area)
        elif is_page:
            _check_page_audience(draft.agency, to)
    except ValidationError as error:
        raise ValidationError({name: error.messages}) from None


def check_names(agency: Agency, to: dict[str, Any]) -> None:
    if not any(to.get(key) for key in (*NAMED_KEYS, "unreached", "recipients_of", *AREA_KEYS)):
        raise ValidationError("Name someone: on_call, backup, contacts, groups, or an area.")
    for key, model in {**_NAMED_BY_SLUG, "contacts": Contact}.items():
        if wanted := to.get(key):
            column = "pk" if model is Contact else "slug"
            rows = model.objects.filter(agency=agency, **{f"{column}__in": wanted})
            if unknown := set(wanted) - set(rows.values_list(column, flat=True)):
                raise ValidationError(f"Unknown in {key}: {', '.join(sorted(map(str, unknown)))}.")


def _check_page_audience(agency: Agency, to: dict[str, Any]) -> None:
    if not to.get("groups") and len(to.get("contacts", [])) <= 1:
        return
    named = named_contacts(agency, to, timezone.now())
    if named[MAX_NAMED:].exists():
        raise ValidationError(f"A page can go to at most {MAX_NAMED} people at each step.")
    needs_approval = agency.approve_multi_city or agency.approve_above is not None
    if needs_approval and named.filter(kind=Contact.Kind.RESIDENT).exists():
        raise ValidationError("This names residents, who are reached by call-out. Leave out `ack`.")


def _kind(draft: Draft, at: datetime) -> str:
    if any(key in draft.to for key in AREA_KEYS):
        return Kind.CALLOUT
    named = named_contacts(draft.agency, draft.to, at)
    public = draft.mode == Mode.LIVE and named.filter(kind=Contact.Kind.RESIDENT).exists()
    return Kind.CALLOUT if public or named[MAX_NAMED:].exists() else Kind.NOTICE


def _priority(kind: str, category: str) -> int:
    if category == Notification.Category.ROUTINE and kind != Kind.PAGE:
        return Priority.ROUTINE
    return {"page": Priority.PAGE, "notice": Priority.NOTICE}.get(kind, Priority.EMERGENCY)
