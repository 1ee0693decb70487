"""The composing page, and the preview that follows each change to it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from directory.models import Group, Membership, Place, Role
from directory.places.api.serializers import SpotFound
from directory.places.search.locating import MAX_QUERY, search
from notifications.audience.area import area_of
from notifications.audience.widening import joint_scene
from notifications.audio import recordings
from notifications.compose.audiences import COMPASS
from notifications.compose.proofs import send_proof
from notifications.compose.updates import why_no_update
from notifications.content import parts
from notifications.models import Mode, Notification, Template
from notifications.models.thread import Thread
from warning.console.base import REFUSALS, console, given, number_in, show, why
from warning.console.buttons import correction_from
from warning.console.composing.actions import ACTIONS
from warning.console.composing.confirming import to_review
from warning.console.composing.form import CHOICE_ROWS, Form
from warning.console.maps import simplified
from warning.console.models import StoredDraft


@console
def locate(request: HttpRequest, member: Membership) -> HttpResponse:
    found = search(member.agency, request.GET.get("q", "")[:MAX_QUERY])
    return JsonResponse({"results": SpotFound(found, many=True).data})


@console
def compose(request: HttpRequest, member: Membership, pk: int | None = None) -> HttpResponse:
    """With `pk`, an update of that call-out."""
    member.require(Role.DISPATCHER)
    original = get_object_or_404(Notification, agency=member.agency, pk=pk) if pk else None
    if request.method != "POST":
        return _page(request, member, Thread(original) if original else None)
    # Posted by htmx, so that a refusal loses nothing that was typed or drawn.
    form, context = Form(request, member.agency, bool(pk)), dict[str, Any]()
    stored = StoredDraft(agency=member.agency, action="update" if pk else "send", about=pk)
    try:
        stored.body = form.settings()
        if not pk:
            stored.body["mode"] = form["mode"] or ("" if "review" in request.GET else Mode.LIVE)
        words = form.words()
        # The area is drawn first, and its head count must not wait for the words.
        stored.body |= words or {"text": "-"}
        sending = ACTIONS[stored.action](stored, member)
        context["drawn"] = simplified(area_of(member.agency, sending.draft.to))
        seen = sending.preview()
        if not words:
            context["people"] = seen["recipients"]
            raise ValidationError("Fill in the template." if form["template"] else _NO_WORDS)
        if language := request.GET.get("proof"):
            send_proof(sending.draft, "es" if language == "es" else "en")
            context["tried"] = True
    except REFUSALS as error:
        return show(request, member, "compose", problem=why(error), **context)
    seen["warnings"] = form.doubts + seen["warnings"]
    if "review" not in request.GET or not seen["recipients"]:
        return show(request, member, "compose", seen=seen, **context)
    # The words themselves, so that editing the template cannot change what was confirmed.
    for name in ("template", "values", "translated_values"):
        stored.body.pop(name, None)
    stored.body |= {
        name: getattr(sending.draft, name) for name in ("text", "translations", "subject")
    }
    stored.recipients, stored.spot = seen["recipients"], form["spot"][:200]
    stored.save()
    return HttpResponse(headers={"HX-Redirect": stored.url})


_NO_WORDS = "Choose the hazard and the action, or write the message."


def _page(request: HttpRequest, member: Membership, thread: Thread | None) -> HttpResponse:
    agency, context = member.agency, dict[str, Any]()
    start: dict[str, Any] = {"channels": ["voice", "sms"], "reference": given(request, "reference")}
    if thread:
        if refusal := why_no_update(thread):
            return show(request, member, "refused", problem=refusal, one=thread.first)
        last = thread.latest
        assert last
        scene = joint_scene(agency, [one.to for one in thread.holding])
        context = {"thread": thread, "last": last, "area": simplified(scene and scene.area)}
        start["channels"] = last.channels
    if draft := StoredDraft.objects.filter(agency=agency, pk=number_in(request, "draft")).first():
        start |= draft.body
    places = Place.objects.filter(agency=agency).defer("geometry")
    return show(
        request,
        member,
        "compose",
        start=start,
        where=given(request, "where")[:MAX_QUERY],
        zones=places.filter(kind=Place.Kind.ZONE),
        places=places.exclude(kind=Place.Kind.ZONE),
        groups=Group.objects.filter(agency=agency),
        winds=list(COMPASS),
        hazards=parts.hazard_names(),
        actions=parts.lexicon()["actions"],
        choice_rows=CHOICE_ROWS,
        templates=Template.objects.filter(agency=agency),
        recordings=recordings.messages().filter(agency=agency).order_by("-pk")[:50],
        **context,
    )


@require_POST
@console
def correct(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    member.require(Role.DISPATCHER)
    body = correction_from(lambda name: given(request, name))
    return redirect(to_review(member, "correct", body, pk))
