"""Changing a zone's status. It sends nothing: a dispatcher sends the draft, or says not to."""

from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from directory.models import Agency, Channel, Membership, Place, Role
from notifications.models import Mode, Notification, State
from notifications.models.thread import Thread, current_threads
from warning.procedures.actions.messages import working
from warning.procedures.models.runs import log
from warning.zones import words
from warning.zones.models import ZoneChange


class Drafted(NamedTuple):
    """A request that is ready to be made: a new send, or else an update or a correction."""

    action: str
    about: int | None
    body: dict[str, Any]

    @property
    def path(self) -> str:
        return f"notifications/{self.about}/{self.action}/" if self.about else "notifications/"


@transaction.atomic
def change(place: Place, by: Membership, mode: str, status: str, hazard: str = "") -> ZoneChange:
    """A drill changes nothing, since the public can see every zone."""
    by.require(Role.DISPATCHER)
    place.refresh_from_db(
        fields=["status"], from_queryset=Place.objects.select_for_update(no_key=True)
    )
    earlier = ZoneChange.objects.filter(place=place).order_by("pk")
    last = earlier.last()
    if last and place.status != Place.Status.NORMAL:
        hazard = hazard or last.hazard
    new = ZoneChange(agency=place.agency, place=place, status=status, hazard=hazard)
    words.message(place, status, hazard)  # Refuses an unknown hazard.
    if mode == Mode.DRILL:
        return new
    if last and (place.status, last.hazard) == (status, hazard):
        return last
    earlier.update(settled=True)
    place.status = status
    place.save(update_fields=["status"])
    new.after = Notification.objects.aggregate(last=Max("pk"))["last"] or 0
    new.save()
    name = words.name_of(status, place.agency.numbered_levels).en
    log(place.agency, new.reference, f"{place}: {name}.", by)
    return new


def _standing(change: ZoneChange) -> Thread | None:
    threads = current_threads(change.agency)
    ours = (one for one in threads if one.first.reference == change.reference)
    return next((one for one in ours if one.stands(timezone.now())), None)


def draft_for(change: ZoneChange, mode: str = Mode.LIVE) -> Drafted | None:
    """A zone's messages are one thread, so that newer words stop the older. None if none is due."""
    text = words.message(change.place, change.status, change.hazard)
    said: dict[str, Any] = {"text": text.en, "translations": {"es": text.es}}
    thread = _standing(change) if mode == Mode.LIVE else None
    if change.status == Place.Status.NORMAL:
        return Drafted("correct", thread.first.pk, said | {"kind": "all_clear"}) if thread else None
    if thread:
        return Drafted("update", thread.first.pk, said)
    said |= {"mode": mode, "to": {"places": [change.place.slug]}, "reference": change.reference}
    return Drafted("send", None, said | {"channels": working([Channel.SMS, Channel.VOICE])})


def untold(agency: Agency) -> list[ZoneChange]:
    """Those whose status is not what their people were last told."""
    changes = ZoneChange.objects.filter(agency=agency, settled=False)
    changes = changes.select_related("agency", "place__agency").defer("place__geometry")
    return [one for one in changes.order_by("pk") if not _is_told(one)]


def _is_told(change: ZoneChange) -> bool:
    since = Notification.objects.filter(
        agency=change.agency, reference=change.reference, pk__gt=change.after
    )
    if change.status == Place.Status.NORMAL:
        return _standing(change) is None
    said = since.filter(mode=Mode.LIVE, corrects=None, parent=None, purpose="").defer("to")
    coming = (State.AWAITING_APPROVAL, State.SCHEDULED)
    return any(one.holds or one.state in coming for one in said)


def leave_untold(change: ZoneChange, by: Membership) -> None:
    by.require(Role.DISPATCHER)
    ZoneChange.objects.filter(pk=change.pk).update(settled=True)
    log(change.agency, change.reference, f"{change}. It was decided to send no call-out.", by)
