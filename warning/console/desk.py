"""The desk, and the view on a phone."""

from datetime import timedelta
from typing import Any

from django.core.cache import cache
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from directory.base.members import SESSION_KEY
from directory.models import Agency, Contact, Membership, Place, Role
from directory.oncall.models import Schedule
from directory.oncall.roster import spans, spans_of
from directory.readiness.report import findings, summary
from notifications.alarms import raising, watchdog
from notifications.alarms.kinds import REFUSAL, ROUTE_FAILING
from notifications.bridge.activation import statements
from notifications.bridge.flow.roll import under_way
from notifications.channels.routes import is_configured
from notifications.compose.requests import read_draft
from notifications.compose.sending import send
from notifications.content.purposes import purpose_of
from notifications.flow.approval import Approval
from notifications.models import Kind, Notification, Policy, State
from notifications.models.notification import SENDING_STATES
from notifications.models.thread import current_threads
from notifications.workers.heartbeats import health
from warning.cad.models import Incident
from warning.console import swapping
from warning.console.base import came_from, console, given, once, show
from warning.console.inbox import on_the_desk
from warning.eas.delivery import follow_up
from warning.procedures import duties
from warning.procedures.actions.messages import working
from warning.sirens import activations
from warning.weather.feed.polling import SILENCE, feed_age
from warning.weather.feed_health import is_stale
from warning.weather.standing import standing
from warning.zones import changing

_SHOWN, _PEOPLE = 30, 1000
_TEXT_THEN_CALL = 120
_FORGOTTEN_AFTER = timedelta(days=1)
# Sends that no other screen shows.
_PLAIN = Q(purpose__in=["", statements.PURPOSE])


def _current(agency: Agency) -> QuerySet[Notification]:
    return Notification.objects.filter(agency=agency, expires_at__gt=timezone.now()).defer("to")


def _approvals(agency: Agency) -> QuerySet[Notification]:
    waiting = _current(agency).filter(state=State.AWAITING_APPROVAL)
    return waiting.select_related("created_by", "recording").order_by("pk")


def _on_duty(agency: Agency) -> list[dict[str, Any]]:
    now, on_duty = timezone.now(), []
    for schedule in Schedule.objects.filter(agency=agency):
        coming = spans(schedule, now, now + timedelta(days=35))
        on_duty.append(
            {
                "schedule": schedule,
                "now": [s for s in coming if s.start <= now and s.tier == "primary"],
                "backup": [s for s in coming if s.start <= now and s.tier == "backup"],
                "next": next((s for s in coming if s.start > now and s.tier == "primary"), None),
            }
        )
    return on_duty


def _health(agency: Agency) -> list[tuple[str, bool, str]]:
    dead, age = [part for part, alive in health().items() if not alive], feed_age()
    codes = [ROUTE_FAILING.code, REFUSAL.code]
    failing = raising.standing().filter(agency=agency, code__in=codes).exists()
    carrier = "Failing" if failing else ("" if is_configured("sms") else "Not set up")
    feed = "Off" if age is None else "Silent" if age > SILENCE or is_stale() else ""
    faults = {
        "Workers": dead and f"Silent: {', '.join(dead)}",
        "Carrier": carrier,
        "NWS feed": feed,
    }
    return [(name, not fault, str(fault or "Working")) for name, fault in faults.items()]


def _readiness(agency: Agency) -> dict[str, Any]:
    found = findings(agency)
    return {"summary": summary(found), "first": found[:3]}


def _in_force(agency: Agency) -> list[tuple[Notification, bool]]:
    """The latest word of each order, and whether it is so old that it may have been forgotten."""
    now = timezone.now()
    latest = (thread.latest for thread in current_threads(agency) if thread.stands(now))
    orders = [one for one in latest if one and one.until_lifted]
    return [(one, now - one.created_at > _FORGOTTEN_AFTER) for one in orders]


def whom_to_page(agency: Agency) -> dict[str, Any]:
    staff = Contact.objects.filter(agency=agency, active=True).exclude(kind=Contact.Kind.RESIDENT)
    return {
        "policies": Policy.objects.filter(agency=agency),
        "schedules": Schedule.objects.filter(agency=agency),
        "people": staff.order_by("-kind", "name").only("name", "invented", "title")[:_PEOPLE],
    }


@console
def desk(request: HttpRequest, member: Membership) -> HttpResponse:
    agency, day_ago = member.agency, timezone.now() - timedelta(days=1)
    shown = _current(agency).exclude(purpose__in=["confirm-details", "relay", "proof"])
    incidents = Incident.objects.filter(agency=agency, closed_at=None, updated_at__gt=day_ago)
    recent = Notification.objects.filter(_PLAIN, agency=agency).exclude(kind=Kind.DIRECT)
    coming = Q(state=State.SCHEDULED) | Q(kind=Kind.CALLOUT, state=State.ACTIVE)
    return show(
        request,
        member,
        "desk",
        inbox=on_the_desk(agency),
        approvals=_approvals(agency),
        duties=duties.waiting(agency).order_by("state", "-run_id", "pk")[:_SHOWN],
        buttons=activations.waiting(agency),
        eas=follow_up.waiting(agency),
        pages=shown.filter(kind=Kind.PAGE, state__in=SENDING_STATES).order_by("-pk")[:_SHOWN],
        callouts=shown.filter(coming).order_by("send_at"),
        bridges=under_way(agency),
        weather=standing(agency),
        incidents=incidents.select_related("situation").order_by("-pk")[:10],
        recent=recent.defer("to").select_related("acknowledged_by").order_by("-pk")[:6],
        on_duty=_on_duty(agency),
        health=_health(agency),
        readiness=cache.get_or_set(f"readiness:{agency.pk}", lambda: _readiness(agency), 60),
        in_force=_in_force(agency),
        untold=changing.untold(agency),
        zones=Place.objects.filter(agency=agency).exclude(status="normal").defer("geometry"),
        **whom_to_page(agency),
    )


@console
def alarms(request: HttpRequest, member: Membership) -> HttpResponse:
    """The banner that every page polls."""
    if "HX-Request" not in request.headers:
        return redirect("/console/")
    watchdog.review_if_overdue()
    return show(request, member, "alarms")


@require_POST
@console
def page(request: HttpRequest, member: Membership) -> HttpResponse:
    kind, _, slug = given(request, "whom").partition(":")
    body: dict[str, Any] = {"mode": given(request, "mode"), "text": given(request, "text")}
    reference = given(request, "reference")
    body["reference"] = reference
    if kind == "policy":
        body["policy"] = slug
    elif kind == "person":
        again = {"channels": working(["sms", "voice"])}
        ack = {"within": _TEXT_THEN_CALL, "then": [again | {"within": 300}]}
        body |= {"to": {"contacts": [slug]}, "channels": working(["sms"]), "ack": ack}
    else:
        backup = {"to": {"backup": [slug]}, "channels": working(["sms", "voice"])}
        body |= {"to": {"on_call": [slug]}, "channels": working(["sms"]), "ack": {"then": [backup]}}

    def act() -> str:
        sent = send(read_draft(member, body))
        return came_from(request) if reference else f"/console/sent/{sent.pk}/"

    return once(request, member, act)


@console
def mine(request: HttpRequest, member: Membership) -> HttpResponse:
    now, contact = timezone.now(), member.contact
    pages = _current(member.agency).filter(
        kind=Kind.PAGE,
        state__in=SENDING_STATES,
        recipients__contact=member.contact_id or 0,
        recipients__answer="",
    )
    if member.can(Role.APPROVER):  # The call-out itself is shown, with the same two buttons.
        pages = pages.exclude(purpose=Approval.name)
    taken = _current(member.agency).filter(_PLAIN, acknowledged_by=member.contact_id or 0)
    return show(
        request,
        member,
        "mine",
        pages=[(page, purpose_of(page).buttons) for page in pages.order_by("-pk")],
        taken=taken.filter(state=State.ACKNOWLEDGED).order_by("-pk"),
        approvals=_approvals(member.agency),
        swaps=swapping.open_requests(member),
        shifts=spans_of(contact, now, now + timedelta(days=35)) if contact else [],
    )


@require_POST
@console
def switch(request: HttpRequest, member: Membership) -> HttpResponse:
    request.session[SESSION_KEY] = given(request, "agency")
    return redirect("/console/")
