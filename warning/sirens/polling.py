"""Asking the sites how they are."""

from datetime import timedelta

from django.utils import timezone

from directory.base.errors import Conflict
from notifications.models import Mode
from warning.procedures.facts.triggers import Trigger
from warning.procedures.fallback import fire_or_page
from warning.sirens import controller
from warning.sirens.models import Siren, SirenSystem, new_secret

_NAMED = 4
_CHECK = "Have this checked, as it may keep them from sounding."


def poll_due() -> None:
    for system in SirenSystem.objects.exclude(controller_url="").exclude(polls_per_day=0):
        interval = timedelta(days=1) / system.polls_per_day
        if system.polled_at is None or timezone.now() - system.polled_at >= interval:
            poll(system)


def poll(system: SirenSystem) -> None:
    if not system.controller_url:
        raise Conflict("In manual mode, poll the sites from the vendor's console.")
    results, was = {}, system.fault
    try:
        results, system.fault = _ask(system, []), ""
    except controller.NoAnswer as why:
        system.fault = str(why)
    system.polled_at = timezone.now()
    system.save(update_fields=["polled_at", "fault"])
    if system.fault and not was:
        _tell(system, f"The sirens could not be polled. {system.fault} {_CHECK}")
    elif not system.fault:
        chase_alarms(system, unanswered(system, []) | results)


def unanswered(system: SirenSystem, sites: list[int]) -> dict[str, str]:
    """What to assume of each site that the controller leaves out of its answer."""
    every = Siren.objects.filter(agency=system.agency).values_list("number", flat=True)
    return dict.fromkeys(map(str, sites or every), "no answer")


def chase_alarms(system: SirenSystem, results: dict[str, str]) -> None:
    """Polling a site by itself may reset it. Whoever is on call hears once of those that do not."""
    stuck, reachable = [], bool(system.controller_url)
    for siren in Siren.objects.filter(agency=system.agency):
        word = results.get(str(siren.number))
        if word not in (None, "ok") and reachable:
            try:
                word = _ask(system, [siren.number]).get(str(siren.number), word)
            except controller.NoAnswer:
                reachable = False
        if word is not None and (alarm := "" if word == "ok" else word or "alarm") != siren.alarm:
            Siren.objects.filter(pk=siren.pk).update(alarm=alarm)
            stuck += [f"{siren}: {alarm}."] if alarm else []
    if stuck:
        how = "Polling did not reset it." if reachable else "It could not be polled."
        _tell(system, f"Siren alarm. {_listed(stuck)} {how} {_CHECK}")


def _listed(alarms: list[str]) -> str:
    more = f" {len(alarms) - _NAMED} more are on the Sirens page." if alarms[_NAMED:] else ""
    return " ".join(alarms[:_NAMED]) + more


def note_reports(system: SirenSystem, words: dict[str, str]) -> list[str]:
    """Returns the numbers that we do not know. The controller is not polled while it waits."""
    sirens = {str(one.number): one.pk for one in Siren.objects.filter(agency=system.agency)}
    unknown = []
    for number, word in words.items():
        if pk := sirens.get(number.lstrip("0") or number):
            Siren.objects.filter(pk=pk).update(reported=word or "alarm")
        else:
            unknown.append(number)
    return unknown


def chase_reports() -> None:
    reporting = Siren.objects.exclude(reported="")
    for system in SirenSystem.objects.filter(agency__in=reporting.values("agency")):
        sirens = list(reporting.filter(agency=system.agency))
        chase_alarms(system, {str(siren.number): siren.reported for siren in sirens})
        for siren in sirens:
            reporting.filter(pk=siren.pk, reported=siren.reported).update(reported="")


def _ask(system: SirenSystem, sites: list[int]) -> dict[str, str]:
    return controller.command(system, id=new_secret(), command="poll", sites=sites)


def _tell(system: SirenSystem, summary: str) -> None:
    reference = f"siren-alarm:{new_secret()[:12]}"
    fire_or_page(
        system.agency,
        Trigger("siren-alarm", Mode.LIVE, reference, "Siren alarm", {"summary": summary}),
    )
