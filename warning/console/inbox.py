"""The inbox, and the part of it that is on the desk."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Exists, Max, OuterRef, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.http import require_POST

from directory.models import Agency, Membership
from notifications.content.purposes import purpose_of
from notifications.inbox import handling, threads
from notifications.inbox.items import open_items
from notifications.models import Kind, Notification, Recipient, Reply, State
from notifications.models.notification import SENDING_STATES
from warning.console.base import back, came_from, console, given, once, show

_PER_PAGE, _ON_THE_DESK = 25, 5
_TABS = {"": "All open", "help": "Need help", "question": "Questions", "other": "Other"}
_CLOSED = "closed"

Field = Callable[[str], str]
_BUTTONS: dict[str, Callable[[QuerySet[Reply], Membership, Field], Any]] = {
    "assign": lambda rows, by, field: handling.assign(rows, by, field("words")),
    "close": lambda rows, by, field: handling.close(rows, by, field("words")),
    "stop": lambda rows, by, _: handling.stop_texts(rows, by),
    "reopen": lambda rows, by, _: handling.reopen(rows, by),
}


def _with_pages(found: list[threads.Thread]) -> list[tuple[threads.Thread, list[Notification]]]:
    """Beside each, the pages that its sender holds or owes an answer, for a click to settle."""
    current = Notification.objects.filter(kind=Kind.PAGE, expires_at__gt=timezone.now()).defer("to")

    def pages(reply: Reply) -> list[Notification]:
        if not (reply.contact_id and reply.notification) or reply.notification.kind != Kind.PAGE:
            return []
        silent = Recipient.objects.filter(
            contact=reply.contact_id, answer="", notification=OuterRef("pk")
        )
        held = Q(state=State.ACKNOWLEDGED, acknowledged_by=reply.contact_id)
        theirs = current.filter(Q(Exists(silent), state__in=SENDING_STATES) | held)
        return [page for page in theirs.order_by("pk") if not purpose_of(page).needs_code]

    return [(thread, pages(thread.last)) for thread in found]


def on_the_desk(agency: Agency) -> dict[str, Any]:
    """The first pleas, and what staff have said about pages that are not over."""
    rows = open_items(agency)
    counts = threads.count_senders(rows)
    pleas = threads.senders(rows).filter(urgency=0)[:_ON_THE_DESK] if counts["help"] else []
    staff = rows.filter(notification__kind=Kind.PAGE, notification__expires_at__gt=timezone.now())
    chosen = {one["sender"]: one for one in (*pleas, *threads.senders(staff)[: 4 * _ON_THE_DESK])}
    found = _with_pages(threads.threads(rows, chosen.values()))
    return {"threads": found, "counts": counts, "more": sum(counts.values()) - len(found)}


def about_sends(agency: Agency, sends: QuerySet[Notification]) -> dict[str, Any]:
    """The first open replies to these, pleas before the rest."""
    rows = open_items(agency).filter(notification__in=sends.values("pk"))
    found = _with_pages(threads.threads(rows, threads.senders(rows)[: 2 * _ON_THE_DESK]))
    return {"threads": found, "more": sum(threads.count_senders(rows).values()) - len(found)}


def _chosen(request: HttpRequest, agency: Agency) -> tuple[QuerySet[Reply], QuerySet[Any]]:
    """The replies of the tab, and those of their senders whom the search finds."""
    tab, words = given(request, "show"), given(request, "q")[:200]
    rows = open_items(agency)
    if tab == _CLOSED:
        rows = Reply.objects.filter(agency=agency, handled_at__isnull=False)
    found = rows.filter(sender__in=threads.matching(rows, words).values("sender"))
    senders = threads.senders(found if words else rows, newest_first=tab == _CLOSED)
    if tab in Reply.Kind.values:
        senders = senders.filter(urgency=Reply.Kind.values.index(tab))
    return rows, senders


@console
def inbox(request: HttpRequest, member: Membership) -> HttpResponse:
    rows, senders = _chosen(request, member.agency)
    page = Paginator(senders, _PER_PAGE).get_page(given(request, "page"))
    counts = threads.count_senders(open_items(member.agency))
    counts[""] = sum(counts.values())
    return show(
        request,
        member,
        "inbox",
        threads=_with_pages(threads.threads(rows, page)),
        paging=page,
        tabs=[(key, f"{name} ({counts[key]:,})") for key, name in _TABS.items()],
        tab=given(request, "show"),
        words=given(request, "q"),
        newest=rows.aggregate(newest=Max("pk"))["newest"],
    )


@require_POST
@console
def do(request: HttpRequest, member: Membership, button: str, pk: int) -> HttpResponse:
    """`pk` is the last that the dispatcher saw from that phone. What came since is left alone."""
    items = Reply.objects.filter(agency=member.agency, kind__in=Reply.Kind.values)
    last = get_object_or_404(items, pk=pk)
    rows = items.filter(sender=last.sender, pk__lte=pk, handled_at=last.handled_at)
    if button == "answer":

        def answer() -> str:
            handling.answer(rows, member, given(request, "words"))
            return came_from(request)

        return once(request, member, answer)
    if button not in _BUTTONS:
        raise Http404
    _BUTTONS[button](rows, member, partial(given, request))
    return back(request)


@require_POST
@console
def close_all(request: HttpRequest, member: Membership, newest: int) -> HttpResponse:
    rows, senders = _chosen(request, member.agency)
    theirs = rows.filter(sender__in=senders.values("sender"), pk__lte=newest)
    messages.success(request, f"Replies closed: {handling.close_all(theirs, member):,}.")
    return back(request)
