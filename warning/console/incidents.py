"""Finding a situation, and the one page on which an incident is worked."""

from fnmatch import fnmatchcase
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.http import require_POST

from directory.models import Membership
from notifications.flow.approval import Approval
from notifications.models import Kind, Notification, State
from notifications.models.thread import Thread
from warning.cad import reporting
from warning.cad.api import ReportSerializer
from warning.cad.models import Incident, Synonym
from warning.cad.natures import topic_of
from warning.cad.words.phrases import Words
from warning.console.base import console, given, once, show
from warning.console.desk import whom_to_page
from warning.console.inbox import about_sends
from warning.eas.models import Message
from warning.procedures.models import Duty, Entry, Situation
from warning.procedures.models.runs import log
from warning.sirens import activations
from warning.sirens.models import Activation

_SHOWN, _LONGEST_NOTE = 40, 2000
_FIRST_CALLOUTS = Q(kind=Kind.CALLOUT, update_of=None, resend_of=None, corrects=None)


@console
def situations(request: HttpRequest, member: Membership) -> HttpResponse:
    words = given(request, "q").upper().split()[:8]
    every = Situation.objects.filter(agency=member.agency)
    synonyms = list(Synonym.objects.filter(agency=member.agency))
    typed = Words(given(request, "q")[:200])
    found = [
        (one, _lines(one, words))
        for one in every
        if all(_fits(one, word) for word in words) or _is_described(one, typed, synonyms)
    ]
    return show(request, member, "situations", found=found, q=given(request, "q"))


def _lines(situation: Situation, words: list[str]) -> list[str]:
    """The first line of its guidance, and those of a longer list that the search found."""
    lines = situation.guidance.splitlines()
    return lines[:1] + [line for line in lines[1:] if any(word in line.upper() for word in words)]


def _fits(situation: Situation, word: str) -> bool:
    """A plan's code is a pattern, like 1HZ**, and the dispatcher types the whole of CAD's."""
    described = f"{situation.name} {situation.code} {situation.guidance}".upper()
    return word in described or fnmatchcase(word, situation.code.upper())


def _is_described(situation: Situation, typed: Words, synonyms: list[Synonym]) -> bool:
    """By any of the words by which a page from CAD would find it."""
    topic = topic_of(situation)
    usual = [*topic.situations, *topic.anywhere, *topic.natures] if topic else []
    own = [one.words for one in synonyms if one.situation_id == situation.pk]
    return bool(typed.say_any([*usual, *own]))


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
    buttons = activations.waiting(agency).filter(Q(reference=reference) | Q(noted_in=reference))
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
        **_happenings(member, reference),
        **whom_to_page(agency),
    )


def _happenings(member: Membership, reference: str) -> dict[str, Any]:
    ours: dict[str, Any] = {"agency": member.agency, "reference": reference}
    sends = Notification.objects.filter(**ours).exclude(kind=Kind.DIRECT).defer("to")
    shown = list(sends.select_related("agency", "acknowledged_by").order_by("-pk")[:_SHOWN])
    pages = [one for one in shown if one.kind == Kind.PAGE and one.purpose != Approval.name]
    threads = {one.first: one for one in map(Thread, sends.filter(_FIRST_CALLOUTS)[:_SHOWN])}
    sirens = Activation.objects.filter(Q(reference=reference) | Q(noted_in=reference))
    now = timezone.now()
    return {
        "pages": pages,
        "notices": [one for one in shown if one.kind == Kind.NOTICE],
        "threads": [(one, one.stands(now)) for one in threads.values()],
        "approvals": [one for one in shown if one.state == State.AWAITING_APPROVAL],
        "cycles": sirens.filter(agency=member.agency).order_by("-pk")[:8],
        "issued": Message.objects.filter(**ours).order_by("-pk")[:5],
        "replies": about_sends(member.agency, sends),
        "entries": Entry.objects.filter(**ours).order_by("-pk")[:100],
    }


@require_POST
@console
def note(request: HttpRequest, member: Membership, reference: str) -> HttpResponse:
    if not Entry.objects.filter(agency=member.agency, reference=reference).exists():
        raise Http404
    if not 0 < len(text := given(request, "note")) <= _LONGEST_NOTE:
        raise ValidationError(f"A note has from 1 to {_LONGEST_NOTE:,} characters.")

    def write() -> str:
        log(member.agency, reference, text, member)
        return f"/console/log/{reference}/"

    return once(request, member, write)
