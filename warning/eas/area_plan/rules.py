"""Who may say what, where and for how long."""

from django.core.exceptions import ValidationError

from directory.models import Agency, Membership, Place, Role
from directory.sites.models import Notifier
from notifications.models import Mode
from warning.eas.models import AreaPlan, EventCode
from warning.eas.models.messages import DRILL
from warning.weather.alerts.codes import EVENTS

NATIONAL_EVENTS = ("EAN", "EAT", "NIC", "NPT")
NATIONAL_ORIGINATORS = ("EAN", "PEP")
MAX_LOCATIONS = 31
MAX_VALID_MINUTES = 99 * 60 + 30
_PARTS = (
    *("", "Northwest", "North", "Northeast", "West"),
    *("Central", "East", "Southwest", "South", "Southeast"),
)


def plan_of(agency: Agency) -> AreaPlan:
    if plan := AreaPlan.objects.filter(agency=agency).first():
        return plan
    raise ValidationError(f"{agency} has no EAS plan. An admin can add one under “EAS plans”.")


def notifier_for(agency: Agency, code: str, originator: str = "") -> Notifier:
    notifiers = Notifier.objects.filter(agency=agency, contact__active=True)
    if (notifier := notifiers.filter(code=code.strip().upper()).first()) is None:
        known = ", ".join(notifiers.values_list("code", flat=True)) or "none"
        raise ValidationError({"notifier": f"“{code}” is not a listed notifier. Listed: {known}."})
    wanted = originator.strip().upper() or notifier.originator
    if wanted in NATIONAL_ORIGINATORS:
        raise ValidationError({"originator": f"{wanted} is for national use only."})
    if wanted != notifier.originator:
        raise ValidationError({"originator": f"{notifier} originates as {notifier.originator}."})
    return notifier


def acts_for(member: Membership, notifier: Notifier) -> bool:
    if member.agency_id != notifier.agency_id or not member.can(Role.DISPATCHER):
        return False
    return member.can(Role.ADMIN) or notifier.users.filter(pk=member.pk).exists()


def event_for(agency: Agency, code: str, mode: str) -> EventCode:
    code, allowed = code.strip().upper(), EventCode.objects.filter(agency=agency)
    event = allowed.filter(code=code).first()
    if code in NATIONAL_EVENTS:
        why = f"{code} is a national code, which no local notifier may originate."
    elif code == DRILL and mode == Mode.LIVE:
        why = f"{DRILL} is for closed-circuit tests. Send it with mode “drill”."
    elif code == DRILL:
        return event or EventCode(code=DRILL, name="Practice/Demo Warning")
    elif event is None:
        known = allowed.exclude(code__in=NATIONAL_EVENTS).values_list("code", flat=True)
        why = f"“{code}” is not on this area's list of event codes: {' '.join(known)}."
    elif code not in EVENTS:
        why = f"{code} is not on the FCC's list of event codes."
    else:
        return event
    raise ValidationError({"event": why})


def locations_for(notifier: Notifier, given: list[str]) -> list[str]:
    codes, area = list(dict.fromkeys(code.strip() for code in given)), notifier.agency.same_codes
    outside = [c for c in codes if not (c[:1] in set("0123456789") and _county(c) in area)]
    foreign = [c for c in codes if _county(c) not in (notifier.counties or area)]
    if not codes:
        why = "Name at least one county, by its six-digit SAME code."
    elif outside:
        why = f"Not in this area: {', '.join(outside)}. Its counties are {', '.join(area)}."
    elif foreign and set(codes) != set(area):
        why = (
            f"{notifier} does not serve {', '.join(foreign)}. It may name "
            f"{', '.join(notifier.counties)}, or all {len(area)} counties of the area."
        )
    elif len(codes) > MAX_LOCATIONS:
        why = f"A header holds at most {MAX_LOCATIONS} locations."
    else:
        return codes
    raise ValidationError({"locations": why})


def check_validity(minutes: int) -> None:
    if not 0 < minutes <= MAX_VALID_MINUTES or minutes % (15 if minutes <= 60 else 30):
        why = f"A header allows 15, 30, 45, 60, then steps of 30 up to {MAX_VALID_MINUTES}."
        raise ValidationError({"valid_minutes": why})


def place_names(agency: Agency, codes: list[str]) -> list[str]:
    counties = Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY)
    names = dict(counties.values_list("code", "name"))
    return [
        f"{_PARTS[int(code[0])]} {names.get(_county(code), f'county {code[1:]}')}".strip()
        for code in codes
    ]


def _county(code: str) -> str:
    return f"0{code[1:]}"
