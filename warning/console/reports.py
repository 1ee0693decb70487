"""After-action reports, and the list by month in which to find one."""

from datetime import date, datetime, timedelta
from itertools import chain
from typing import Any

from django.db.models import Min, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.utils import timezone

from directory.formats.safe_csv import csv_lines
from directory.models import Agency, Membership
from notifications.bridge.models import Bridge, BridgeEvent
from notifications.content.sentences import each_sentence
from notifications.content.wording import gist
from notifications.models import Event, Kind, Notification, Reply, State
from notifications.models.thread import Thread
from warning.cad.models import Incident
from warning.console.base import console, given, show
from warning.console.summaries import summarize
from warning.eas.models import Entry as EasEntry
from warning.procedures.models import Entry

Line = tuple[datetime, str, str, str]
_DECISIONS = ("created", "approved", "override", "cancelled", "lifted", "resent")
_SUMMARIZED = 12


def _sends(agency: Agency) -> QuerySet[Notification]:
    return Notification.objects.filter(agency=agency).exclude(kind=Kind.DIRECT).defer("to")


def _parts(reference: str) -> tuple[str, int]:
    kind, _, number = reference.partition(":")
    return kind, int(number) if number.isdecimal() and len(number) < 18 else 0


def _sends_of(agency: Agency, reference: str) -> QuerySet[Notification]:
    kind, pk = _parts(reference)
    sent = _sends(agency).filter(pk=pk).first() if kind == "sent" else None
    thread = Thread(sent).sends if sent else []
    own = Q(pk__in=[one.pk for one in thread]) | Q(parent__in=thread)
    return _sends(agency).filter(own if kind == "sent" else Q(reference=reference)).order_by("pk")


def _lines(agency: Agency, reference: str) -> list[Line]:
    """Every decision, send and reply, in order of time."""
    kind, pk = _parts(reference)
    sends = {one.pk: str(one) for one in _sends_of(agency, reference)}
    events = Event.objects.filter(notification__in=list(sends)).order_by("pk")
    lines = [(e.at, sends[e.notification_id], e.text, e.actor) for e in events]
    bridged = Q(bridge=pk) if kind == "bridge" else Q(bridge__statement__reference=reference)
    others: dict[str, Any] = {
        "Log": Entry.objects.filter(agency=agency, reference=reference),
        "Bridge": BridgeEvent.objects.filter(bridged, bridge__agency=agency),
        "EAS": EasEntry.objects.filter(message__agency=agency, message__reference=reference),
    }
    lines += [(row.at, what, row.text, row.actor) for what, rows in others.items() for row in rows]
    if not lines:
        raise Http404
    return sorted(lines, key=lambda line: line[0])


def _summary(agency: Agency, reference: str) -> dict[str, Any]:
    sends = list(_sends_of(agency, reference).select_related("agency", "acknowledged_by"))
    callouts = [one for one in sends if one.kind == Kind.CALLOUT and not one.resend_of_id]
    pages = [one for one in sends if one.kind == Kind.PAGE and not one.parent_id]
    decided = Event.objects.filter(notification__in=sends, kind__in=_DECISIONS).exclude(actor="")
    logged = Entry.objects.filter(agency=agency, reference=reference).exclude(actor="")
    names = {one.pk: f"{one}: " for one in sends}
    decisions = [(one.at, names[one.notification_id] + one.text, one.actor) for one in decided]
    pleas = Reply.objects.filter(notification__in=sends, kind=Reply.Kind.HELP).order_by()
    return {
        "messages_sent": [summarize(Thread(one).sends_of(one)) for one in callouts[:_SUMMARIZED]],
        "more_messages": len(callouts[_SUMMARIZED:]),
        "pages": pages,
        "pages_taken": sum(one.state == State.ACKNOWLEDGED for one in pages),
        "pleading": pleas.values("sender").distinct().count(),
        "open_pleas": pleas.filter(handled_at=None).values("sender").distinct().count(),
        "decisions": sorted(decisions + [(one.at, one.text, one.actor) for one in logged]),
    }


@console
def report(request: HttpRequest, member: Membership, reference: str) -> Any:
    lines = _lines(member.agency, reference)
    if "csv" not in request.GET:
        kind, pk = _parts(reference)
        incidents = Incident.objects.filter(agency=member.agency, pk=pk)
        title = (kind == "incident" and incidents.first()) or gist(lines[0][2], 160)
        sends = _sends_of(member.agency, reference)
        if kind == "sent":
            title = f"{sends[0]}, {gist(each_sentence(sends[0].text)[0], 80)}"
        context = {"lines": lines, "title": title, "sends": sends, "ended": lines[-1][0]}
        return show(request, member, "report", **context, **_summary(member.agency, reference))
    rows = [(timezone.localtime(at).isoformat(timespec="seconds"), *rest) for at, *rest in lines]
    text = chain("\ufeff", csv_lines([("time", "part", "what", "by"), *rows]))
    attachment = {"Content-Disposition": 'attachment; filename="after-action.csv"'}
    return StreamingHttpResponse(text, content_type="text/csv; charset=utf-8", headers=attachment)


def _month(asked: str) -> date:
    try:
        first = date.fromisoformat(f"{asked}-01")
    except ValueError:
        first = date.min
    return first if 2000 <= first.year < 3000 else timezone.localdate().replace(day=1)


def _happenings(agency: Agency, start: datetime, end: datetime) -> list[Line]:
    """When, reference, mode and title. A send that belongs to a log is in that log's report."""
    logs = Entry.objects.filter(agency=agency).exclude(reference="")
    opened = logs.values("reference").annotate(first=Min("pk")).values("first")
    firsts = list(logs.filter(pk__in=opened, at__range=(start, end)))
    then = {"agency": agency, "created_at__range": (start, end)}
    found = {one.reference: (one.at, one.reference, "", gist(one.text, 160)) for one in firsts}
    for incident in Incident.objects.filter(**then).select_related("situation"):
        if (key := incident.reference) in found:
            found[key] = (incident.created_at, key, incident.mode, str(incident))
    alone = _sends(agency).filter(purpose="", parent=None, corrects=None, update_of=None, **then)
    rows = [
        (one.created_at, f"sent:{one.pk}", one.mode, f"{one}: {gist(one.text, 160)}")
        for one in alone.exclude(reference__in=logs.values("reference"))
    ]
    rows += [
        (one.created_at, f"bridge:{one.pk}", one.mode, f"Bridge: {one.name}")
        for one in Bridge.objects.filter(**then)
    ]
    return sorted([*found.values(), *rows], reverse=True)


@console
def reports(request: HttpRequest, member: Membership) -> HttpResponse:
    month = _month(given(request, "month"))
    later = (month + timedelta(days=31)).replace(day=1)
    start, end = (datetime(d.year, d.month, 1, tzinfo=member.agency.zone) for d in (month, later))
    return show(
        request,
        member,
        "reports",
        rows=_happenings(member.agency, start, end),
        month=month,
        earlier=month - timedelta(days=1),
        later=later if later <= timezone.localdate() else None,
    )
