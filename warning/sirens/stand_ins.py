"""Keeping informed whoever was turned to when the sirens failed, until the danger is over."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from notifications.alarms.trouble import carrying_on
from notifications.content.sentences import ended, within
from notifications.models import Mode, Recipient
from warning.cad.models import Incident
from warning.procedures import duties, engine
from warning.procedures.models import Duty, Run
from warning.sirens.activations import ALERTS, Signal, has_ended
from warning.sirens.models import Activation

_PROCEDURE = "siren-update"
# For a signal whose cause has no end that we could learn of.
_FOLLOWED_FOR = timedelta(hours=12)


def follow(activation: Activation) -> None:
    """It takes the place of an earlier cycle that failed."""
    _cycles(activation).update(news_told="")
    Activation.objects.filter(pk=activation.pk).update(news_told=_news(activation))


def update_all() -> None:
    for activation in Activation.objects.exclude(news_told="").select_related("agency"):
        with carrying_on(activation, activation.agency_id):
            if end := _end(activation):
                _update(activation, f"{end} Do not sound the sirens for it.", last=True)
            elif (news := _news(activation)) != activation.news_told:
                _update(activation, news, last=False)
            elif timezone.now() > activation.due_at + _FOLLOWED_FOR:
                _cycles(activation).update(news_told="")


def _cycles(activation: Activation) -> QuerySet[Activation]:
    return Activation.objects.filter(agency=activation.agency, reference=activation.reference)


def _cause(activation: Activation) -> Run | None:
    runs = Run.objects.filter(agency=activation.agency, reference=activation.reference)
    return runs.order_by("pk").last()


def _news(activation: Activation) -> str:
    """How its cause stands now. Any change in these words is passed on."""
    kind, _, number = activation.reference.partition(":")
    if kind == "incident" and (incident := Incident.objects.filter(pk=number).first()):
        return f"The report is now: {incident}. {within(incident.text, 500)}".strip()
    run = _cause(activation)
    if not (run and run.expires_at and run.facts.get("event")):
        return ended(activation.reason)
    until = timezone.localtime(run.expires_at, activation.agency.zone)
    threat = f" The damage threat is {run.facts['threat']}." if run.facts.get("threat") else ""
    return f"The {run.facts['event']} is now in force until {until:%-I:%M %p}.{threat}"


def _end(activation: Activation) -> str:
    run = _cause(activation)
    event = run.facts.get("event") if run else ""
    if has_ended(activation):
        over = f"The {event} is no longer in force here." if event else ""
        return over or f"This is over: {ended(activation.reason)}"
    cancels = Activation.objects.filter(
        agency=activation.agency, mode=Mode.LIVE, signal=Signal.CANCEL, pk__gt=activation.pk
    )
    for sites in cancels.values_list("sites", flat=True):
        if not sites or (activation.sites and set(activation.sites) <= set(sites)):
            return f"The dispatcher has cancelled the sirens for: {ended(activation.reason)}"
    return ""


@transaction.atomic
def _update(activation: Activation, news: str, last: bool) -> None:
    agency = activation.agency
    this = Activation.objects.filter(pk=activation.pk, news_told=activation.news_told)
    if not this.update(news_told="" if last else news):
        return
    failed = _cycles(activation).filter(failure_told=True, signal__in=ALERTS)
    references = [one.failure_reference for one in failed]
    made = Duty.objects.filter(agency=agency, run__reference__in=references)
    asked = made.exclude(run__procedure=_PROCEDURE)
    steps = _calls(asked, news) + (_notices(asked, news) if last else [])
    for stale in made.filter(run__procedure=_PROCEDURE, state=Duty.State.TO_DO):
        stale.move_to(Duty.State.WITHDRAWN, "There is newer news.")
    for reference in references if last else []:
        duties.stand_down(agency, reference, news)
    if not steps:
        return
    run = Run.objects.create(
        agency=agency,
        procedure=_PROCEDURE,
        name="News for those who stand in",
        mode=Mode.LIVE,
        reference=activation.failure_reference,
        title="The sirens did not sound",
    )
    engine.perform_quick([run.duties.create(agency=agency, **step) for step in steps])


def _calls(asked: QuerySet[Duty], news: str) -> list[dict[str, Any]]:
    """A call that is not ticked off may have been made all the same."""
    tasks = asked.filter(action="task").exclude(state=Duty.State.SKIPPED)
    called = {task.params["call"]: task for task in tasks if "call" in task.params}
    return [
        {
            "name": f"Update {task.phone.rpartition(':')[0] or whom}"[:200],
            "section": task.section,
            "action": "task",
            "params": {"call": whom, "script": f"If they were asked to stand in, say: {news}"},
        }
        for whom, task in called.items()
    ]


def _notices(asked: QuerySet[Duty], news: str) -> list[dict[str, Any]]:
    told = Recipient.objects.filter(
        notification__in=asked.values("notification"), contact__active=True
    )
    to = {"contacts": sorted(set(told.values_list("contact", flat=True)))}
    text = f"{news} They had failed to sound, so have the system checked."
    step = {"name": "Tell those who were told of the failure", "section": "Built in"}
    return [step | {"action": "notify", "params": {"to": to, "text": text}}] if told else []
