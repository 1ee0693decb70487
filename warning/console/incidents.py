"""Finding a situation, working its checklist, and the report afterwards."""

from datetime import datetime
from functools import partial
from itertools import chain
from typing import Any

from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from directory.cells import csv_lines
from directory.models import Agency, Membership
from notifications.bridge.models import BridgeEvent
from notifications.models import Event, Kind, Notification
from warning.cad import reporting
from warning.cad.api import ReportSerializer
from warning.cad.models import Incident
from warning.console.shell import console, given, once, show
from warning.eas.models import Entry as EasEntry
from warning.procedures.models import Duty, Entry, Situation
from warning.sirens import activations

Line = tuple[datetime, str, str, str]


@console
def situations(request: HttpRequest, member: Membership) -> HttpResponse:
    found = Situation.objects.filter(agency=member.agency)
    for word in given(request, "q").split()[:8]:
        found = found.filter(
            Q(name__icontains=word) | Q(code__icontains=word) | Q(guidance__icontains=word)
        )
    return show(request, member, "situations", found=found, q=given(request, "q"))


@console
def situation(request: HttpRequest, member: Membership, slug: str) -> HttpResponse:
    chosen, steps = get_object_or_404(Situation, agency=member.agency, slug=slug), None
    if request.method == "POST":
        rehearsing = given(request, "mode") == "rehearse"
        body = {
            name: given(request, name) for name in ("mode", "number", "address", "text", "request")
        }
        reader = ReportSerializer(data=body | ({"mode": "live"} if rehearsing else {}))
        reader.is_valid(raise_exception=True)
        facts = {name: given(request, f"fact-{name}") for name in chosen.questions}
        fields = dict(
            reader.validated_data, situation=chosen, facts={n: v for n, v in facts.items() if v}
        )
        if not rehearsing:
            report = partial(reporting.report, member.agency, fields, member)
            return once(request, member, lambda: f"/console/log/{report()[0].reference}/")
        steps = [step for step in reporting.rehearse(member.agency, fields) if step["applies"]]
    questions = [
        (name, label, given(request, f"fact-{name}")) for name, label in chosen.questions.items()
    ]
    return show(request, member, "situation", situation=chosen, questions=questions, steps=steps)


@console
def checklist(request: HttpRequest, member: Membership, reference: str) -> HttpResponse:
    agency, (kind, _, number) = member.agency, reference.partition(":")
    first = Entry.objects.filter(agency=agency, reference=reference).first()
    if first is None:
        raise Http404
    duties = Duty.objects.filter(agency=agency, run__reference=reference).select_related(
        "run", "notification"
    )
    incident = (
        Incident.objects.filter(agency=agency, pk=number).first() if kind == "incident" else None
    )
    buttons = activations.waiting(agency).filter(reference=reference)
    title = incident or (duties[0].run.title if duties else first.text)
    return show(
        request,
        member,
        "checklist",
        title=title,
        reference=reference,
        incident=incident,
        duties=duties,
        buttons=buttons,
    )


def _lines(agency: Agency, reference: str) -> list[Line]:
    """Every decision, send and reply, in order of time."""
    kind, _, number = reference.partition(":")
    pk = int(number) if number.isdecimal() and len(number) < 18 else 0
    sent = Notification.objects.filter(agency=agency).exclude(kind=Kind.DIRECT)
    own = Q(pk=pk) | Q(parent=pk) | Q(corrects=pk) if kind == "sent" else Q(reference=reference)
    events = Event.objects.filter(notification__in=sent.filter(own)).select_related("notification")
    lines = [(e.at, str(e.notification), e.text, e.actor) for e in events.defer("notification__to")]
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


@console
def report(request: HttpRequest, member: Membership, reference: str) -> Any:
    lines = _lines(member.agency, reference)
    if "csv" not in request.GET:
        return show(request, member, "report", lines=lines, reference=reference)
    rows = [(timezone.localtime(at).isoformat(timespec="seconds"), *rest) for at, *rest in lines]
    text = chain("\ufeff", csv_lines([("time", "part", "what", "by"), *rows]))
    attachment = {"Content-Disposition": 'attachment; filename="after-action.csv"'}
    return StreamingHttpResponse(text, content_type="text/csv; charset=utf-8", headers=attachment)
