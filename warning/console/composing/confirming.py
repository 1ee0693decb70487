"""The confirming step: what the server stored is shown, and only that is sent."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from directory.base.locks import long_write
from directory.models import Membership, Role
from notifications.compose.proofs import send_proof
from warning.console.base import REFUSALS, console, given, show, why
from warning.console.composing.actions import ACTIONS, Action, Send
from warning.console.models import StoredDraft

_DRAFT_LIFE = timedelta(minutes=30)


def to_review(member: Membership, action: str, body: Any, about: int | None = None) -> str:
    """The address of its confirming page. What would be refused is refused now."""
    member.require(Role.DISPATCHER)
    stored = StoredDraft(agency=member.agency, action=action, body=body, about=about)
    ACTIONS[action](stored, member).show()
    stored.save()
    return stored.url


def _shown_at(stored: StoredDraft) -> str:
    return stored.shown_at or (f"/console/sent/{stored.sent_id}/" if stored.sent_id else "")


@console
def confirm(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    member.require(Role.DISPATCHER)
    stored = get_object_or_404(StoredDraft, agency=member.agency, pk=pk)
    if done := _shown_at(stored):
        return redirect(done)
    if request.method == "POST":
        action = ACTIONS[stored.action](stored, member)
        if (language := given(request, "proof")) and isinstance(action, Send):
            send_proof(action.draft, "es" if language == "es" else "en")
            messages.success(request, "It is on its way to you, and to nobody else.")
            return redirect(stored.url)
        action.prepare()
        return redirect(_send(action, given(request, "count")))
    try:
        action = ACTIONS[stored.action](stored, member)
        shown = action.show()
    except REFUSALS as error:
        messages.error(request, why(error))
        return redirect(ACTIONS[stored.action].form_at or "/console/")
    StoredDraft.objects.filter(pk=pk).update(recipients=stored.recipients)
    return show(request, member, action.page, stored=stored, form_at=action.form_at, **shown)


@long_write()
def _send(action: Action, typed: str) -> str:
    stored = action.stored
    stored.refresh_from_db(from_queryset=StoredDraft.objects.select_for_update())
    if not _shown_at(stored):
        if timezone.now() - stored.created_at > _DRAFT_LIFE:
            raise ValidationError("This draft is over half an hour old. Compose it again.")
        stored.shown_at = action.send(typed)
        stored.save()
    return _shown_at(stored)
