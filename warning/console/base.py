"""What every console page stands on: who is asking, refusals as messages, and sending once."""

import secrets
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from rest_framework import serializers

from directory.base.errors import Conflict, describe, describe_fields
from directory.base.members import current_member, memberships
from directory.models import IdempotencyKey, Membership, Place, Role
from notifications.alarms.raising import standing
from notifications.inbox.items import unattended_pleas

REFUSALS = (ValidationError, serializers.ValidationError, Conflict, PermissionDenied)
_ALARMS_SHOWN = 4


def why(error: Exception) -> str:
    from_serializer = isinstance(error, serializers.ValidationError)
    return describe_fields(vars(error)["detail"]) if from_serializer else describe(error)


def console(view: Callable[..., Any]) -> Callable[..., Any]:
    return never_cache(signed_in(view))


def signed_in(view: Callable[..., Any]) -> Callable[..., Any]:
    """The view is given the member. A refused POST goes back to its page with the reason."""

    @wraps(view)
    def wrapped(request: HttpRequest, **kwargs: Any) -> Any:
        member, by_script = current_member(request), "HX-Request" in request.headers
        if member is None:
            # A poll must fail, not put the sign-in page in the middle of the desk.
            return HttpResponse(status=401) if by_script else _sign_in(request)
        # Switching agency in one tab switches them all, and another's sirens must not sound.
        drawn_for = request.headers.get("X-Desk") or request.POST.get("desk")
        if drawn_for and drawn_for != member.agency.slug:
            if by_script:
                return HttpResponse(status=409)
            messages.error(request, f"Not done. Another tab switched you to {member.agency}.")
            return redirect("/console/")
        with timezone.override(member.agency.zone):
            try:
                return view(request, member, **kwargs)
            except REFUSALS as error:
                if request.method != "POST":
                    raise
                messages.error(request, f"Not done. {why(error)}")
                return back(request)

    return wrapped


def _sign_in(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect_to_login(request.get_full_path())
    messages.error(request, "Not done: you had been signed out. Do it again.")
    return redirect_to_login(came_from(request))


def came_from(request: HttpRequest) -> str:
    referer = request.headers.get("Referer", "")
    ours = url_has_allowed_host_and_scheme(referer, {request.get_host()})
    return referer if ours else "/console/"


def back(request: HttpRequest) -> HttpResponse:
    return redirect(came_from(request))


def given(request: HttpRequest, name: str) -> str:
    typed = (request.POST or request.GET).get(name, "")
    return typed.replace("\0", "").replace("\r\n", "\n").strip()


def number_in(request: HttpRequest, name: str) -> int:
    text = given(request, name)[:18]
    return int(text) if text.isdecimal() else 0


def show(request: HttpRequest, member: Membership, page: str, **context: Any) -> HttpResponse:
    """A poll gets `PAGE_live.html` alone."""
    part = "_live" if "HX-Request" in request.headers else ""
    get_token(request)
    if page == "alarms" or not part:
        # What still sounds comes first, and a storm of alarms must leave room for the desk.
        found = standing().filter(agency=member.agency)
        alarms = sorted(found, key=lambda one: (one.acknowledged_at is not None, one.past))
        context |= {"alarms": alarms[:_ALARMS_SHOWN], "more_alarms": len(alarms[_ALARMS_SHOWN:])}
        context["has_zones"] = Place.objects.filter(agency=member.agency, kind="zone").exists
        context["pleas"] = unattended_pleas(member.agency).aggregate(
            people=Count("sender", distinct=True), newest=Max("pk")
        )
    context |= {
        "member": member,
        "now": timezone.now(),
        "memberships": memberships(request),
        "may_send": member.can(Role.DISPATCHER),
        "may_approve": member.can(Role.APPROVER),
        "once": context.get("once") or secrets.token_hex(16),
        # Unmasked, so that a part which has not changed reads the same and is left alone.
        "csrf_token": request.META["CSRF_COOKIE"],
    }
    return render(request, f"console/{page}{part}.html", context)


def once(request: HttpRequest, member: Membership, act: Callable[[], str]) -> HttpResponse:
    """`act` returns where to go next. A double click goes there, and does no more."""
    member.require(Role.DISPATCHER)
    if not (key := given(request, "once")[:64]):
        raise ValidationError("Reload the page, and try again.")
    # With the content, so that a new message from a page reached by Back is not swallowed.
    content = salted_hmac("once", request.POST.urlencode(), algorithm="sha256").hexdigest()
    with transaction.atomic():
        row, new = IdempotencyKey.objects.get_or_create(
            agency=member.agency, key=f"{key}:{content}"
        )
        if new:
            row.answer = act()
            row.save()
    return redirect(row.answer)
