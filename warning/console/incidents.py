"""Finding a situation, and working its checklist."""

from fnmatch import fnmatchcase
from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from directory.models import Membership
from warning.cad import reporting
from warning.cad.api import ReportSerializer
from warning.cad.models import Incident
from warning.console.base import console, given, once, show
from warning.procedures.models import Duty, Entry, Situation
from warning.sirens import activations


@console
def situations(request: HttpRequest, member: Membership) -> HttpResponse:
    words = given(request, "q").upper().split()[:8]
    every = Situation.objects.filter(agency=member.agency)
    found = [(one, _lines(one, words)) for one in every if all(_fits(one, word) for word in words)]
    return show(request, member, "situations", found=found, q=given(request, "q"))


def _lines(situation: Situation, words: list[str]) -> list[str]:
    """The first line of its guidance, and those of a longer list that the search found."""
    lines = situation.guidance.splitlines()
    return lines[:1] + [line for line in lines[1:] if any(word in line.upper() for word in words)]


def _fits(situation: Situation, word: str) -> bool:
    """A plan's code is a pattern, like 1HZ**, and the dispatcher types the whole of CAD's."""
    described = f"{situation.name} {situation.code} {situation.guidance}".upper()
    return word in described or fnmatchcase(word, situation.code.upper())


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
