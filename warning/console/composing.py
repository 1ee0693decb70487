"""Composing a call-out, and confirming what the server stored."""

import json
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from directory.models import Group, Membership, Place, Role
from notifications.audience.area import area_of
from notifications.audio import recordings
from notifications.compose.drafts import Draft
from notifications.compose.preview import preview
from notifications.compose.requests import read_draft
from notifications.compose.sending import prepare, send
from notifications.models import Mode, Template
from warning.console.base import REFUSALS, console, given, show, why
from warning.console.models import StoredDraft
from warning.console.progress import CHANNEL_NAMES
from warning.weather.coverage import as_geojson

LARGE = 100
_OPTIONAL = ("recording", "send_at", "strategy")
_CHOICE_ROWS = (1, 2, 3, 4)
_DRAFT_LIFE = timedelta(minutes=30)


def _body(request: HttpRequest) -> dict[str, Any]:
    to: dict[str, Any] = {key: request.POST.getlist(key) for key in ("places", "groups")}
    if circle := {
        key: given(request, key) for key in ("latitude", "longitude") if given(request, key)
    }:
        to["circle"] = circle | {"meters": given(request, "meters")}
    try:
        to["area"] = json.loads(given(request, "area") or "null")
    except (ValueError, RecursionError):
        raise ValidationError("The drawn area cannot be read. Draw it again.") from None
    body: dict[str, Any] = {
        name: given(request, name) for name in ("mode", "category", "expires_in")
    }
    body |= {name: given(request, name) for name in _OPTIONAL if given(request, name)}
    body |= {"channels": request.POST.getlist("channels"), "to": {k: v for k, v in to.items() if v}}
    if choices := _choices(request):
        body["choices"] = choices
    if not body["to"]:
        raise ValidationError("Choose who: draw on the map, or check a place or a group.")
    if not body["channels"]:
        raise ValidationError("Check at least one of voice, text and email.")
    if "recording" in body and "voice" not in body["channels"]:
        raise ValidationError("Only a call plays a recording. Check Voice, or choose no recording.")
    if not (template := given(request, "template")):
        spanish = {"es": given(request, "spanish")} if given(request, "spanish") else {}
        return body | {"text": given(request, "text"), "translations": spanish}
    prefix = f"{template}."
    values = {
        key.removeprefix(prefix): given(request, key)
        for key in request.POST
        if key.startswith(prefix)
    }
    return body | {"template": template, "values": values}


def _choices(request: HttpRequest) -> list[dict[str, Any]]:
    choices = []
    for row in _CHOICE_ROWS:
        text, spanish, plea = (given(request, f"choice-{row}{one}") for one in ("", "-es", "-help"))
        if spanish and not text:
            raise ValidationError(f"Give answer {row} in English too.")
        if text:
            # With the box left empty, "Need a ride" still goes by its words.
            asks = {"help": True} if plea else {}
            choices.append(
                {"text": text, "translations": {"es": spanish} if spanish else {}} | asks
            )
    return choices


@console
def compose(request: HttpRequest, member: Membership) -> HttpResponse:
    member.require(Role.DISPATCHER)
    if request.method != "POST":
        agency = member.agency
        return show(
            request,
            member,
            "compose",
            places=Place.objects.filter(agency=agency).defer("geometry"),
            choice_rows=_CHOICE_ROWS,
            groups=Group.objects.filter(agency=agency),
            templates=Template.objects.filter(agency=agency),
            recordings=recordings.messages().filter(agency=agency).order_by("-pk")[:50],
        )
    # Posted by htmx, so that a refusal loses nothing that was typed or drawn.
    reviewing = "review" in request.GET
    try:
        body = _body(request)
        if not reviewing:
            body["mode"] = body["mode"] or Mode.LIVE
        if not body.get("text", all(body.get("values", {}).values())):
            return _head_count(request, member, body)
        draft = read_draft(member, body)
        seen = preview(draft)
    except REFUSALS as error:
        return show(request, member, "compose", problem=why(error))
    if not reviewing or not seen["recipients"]:
        return show(request, member, "compose", seen=seen)
    # The words themselves, so that editing the template cannot change what was confirmed.
    body = _without_template(body) | {
        "text": draft.text,
        "translations": draft.translations,
        "subject": draft.subject,
    }
    stored = StoredDraft.objects.create(
        agency=member.agency, body=body, recipients=seen["recipients"]
    )
    return HttpResponse(headers={"HX-Redirect": f"/console/drafts/{stored.pk}/"})


def _without_template(body: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in body.items() if name not in ("template", "values")}


def _head_count(request: HttpRequest, member: Membership, body: dict[str, Any]) -> HttpResponse:
    """The area is drawn first, and its head count must not wait for the words."""
    seen = preview(read_draft(member, _without_template(body) | {"text": "-"}))
    problem = "Fill in the template." if "template" in body else "Write the message."
    return show(request, member, "compose", problem=problem, people=seen["recipients"])


@console
def confirm(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    member.require(Role.DISPATCHER)
    stored = get_object_or_404(StoredDraft, agency=member.agency, pk=pk)
    if request.method == "POST" and not stored.sent_id:
        draft = prepare(read_draft(member, stored.body), counted=True)
        stored = _send(stored, draft, given(request, "count"))
    if stored.sent_id:
        return redirect(f"/console/sent/{stored.sent_id}/")
    try:
        draft = read_draft(member, stored.body)
        seen = preview(draft)
    except REFUSALS as error:
        messages.error(request, why(error))
        return redirect("/console/compose/")
    StoredDraft.objects.filter(pk=pk).update(recipients=seen["recipients"])
    area = as_geojson(area_of(member.agency, draft.to))
    large = draft.mode == Mode.LIVE and seen["recipients"] >= LARGE
    return show(
        request,
        member,
        "confirm",
        draft=draft,
        seen=seen,
        area=area,
        large=large,
        whom=_whom(draft),
        channels=[CHANNEL_NAMES[channel] for channel in draft.channels],
    )


def _whom(draft: Draft) -> list[str]:
    to, agency = draft.to, draft.agency
    names = ["The drawn area"] if "area" in to else []
    if "circle" in to:
        names.append(f"A circle of radius {to['circle']['meters']:,.0f} meters")
    places = Place.objects.filter(agency=agency, slug__in=to.get("places", []))
    groups = Group.objects.filter(agency=agency, slug__in=to.get("groups", []))
    names += [f"All of {place}" for place in places.defer("geometry")]
    return names + [f"The group {group}" for group in groups]


@transaction.atomic
def _send(stored: StoredDraft, draft: Draft, typed: str) -> StoredDraft:
    stored = StoredDraft.objects.select_for_update().get(pk=stored.pk)
    if stored.sent_id:
        return stored
    if timezone.now() - stored.created_at > _DRAFT_LIFE:
        raise ValidationError("This draft is over half an hour old. Compose it again.")
    large = stored.body["mode"] == Mode.LIVE and stored.recipients >= LARGE
    if large and typed.replace(",", "") != str(stored.recipients):
        raise ValidationError(f"Type the head count, {stored.recipients}, to send it.")
    stored.sent = send(draft)
    if abs(stored.sent.counts["recipients"] - stored.recipients) > 5 + stored.recipients // 10:
        raise ValidationError("The head count has changed. Check it again.")
    stored.save()
    return stored
