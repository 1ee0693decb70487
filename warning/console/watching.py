"""Watching a send, and what the maps draw."""

from typing import Any

from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from directory.models import Contact, Membership, Role
from notifications.compose.updates import why_no_update
from notifications.content.wording import gist
from notifications.inbox.items import pleas_about
from notifications.models import Kind, Notification, State
from notifications.models.notification import MOVES
from notifications.models.thread import Thread
from notifications.unreached.doors import in_need
from notifications.unreached.files import FORMATS, download
from warning.console.base import console, show
from warning.console.progress import progress_of
from warning.procedures.models import Entry


def _own(member: Membership, pk: int) -> Notification:
    rows = Notification.objects.exclude(kind=Kind.DIRECT).defer("to")
    return get_object_or_404(rows, agency=member.agency, pk=pk)


@console
def sent(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    one = _own(member, pk)
    is_page, thread = one.kind == Kind.PAGE, Thread(one)
    return show(
        request,
        member,
        "sent",
        one=one,
        thread=thread,
        others=[each for each in thread.sends if each.kind != Kind.PAGE],
        stands=one.kind == Kind.CALLOUT and thread.stands(timezone.now()),
        may_update=not why_no_update(thread),
        has_log=Entry.objects.filter(agency=one.agency, reference=one.reference).exists(),
        approvals=[one] if one.state == State.AWAITING_APPROVAL else [],
        may_cancel="cancelled" in MOVES.get(one.state, ()),
        answers=one.recipients.exclude(answer="").order_by("eta", "pk") if is_page else [],
        pleading=pleas_about(one).values("sender").distinct().order_by().count(),
        in_need=in_need(one).count() if member.can(Role.DISPATCHER) else 0,
        events=one.events.order_by("-pk")[:100],
        staff=Contact.objects.filter(pk__in=one.recipients.values("contact"))[:500],
    )


@console
def progress(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    one = _own(member, pk)
    # A room full of people may be watching, and must not take the database from the sending.
    seconds = 3 + one.counts["recipients"] // 20_000
    counted: Any = cache.get_or_set(f"progress:{pk}", lambda: progress_of(one), seconds)
    placed = pleas_about(one).exclude(latitude=None)
    pleas = placed.values_list("latitude", "longitude", "address", "name", "body", "assigned_to")
    return JsonResponse(
        counted | {"pleas": [[*row[:4], gist(row[4], 160), row[5]] for row in pleas]}
    )


@console
def unreached(request: HttpRequest, member: Membership, pk: int, kind: str) -> Any:
    if kind not in FORMATS:
        raise Http404
    return download(_own(member, pk), member, kind)
