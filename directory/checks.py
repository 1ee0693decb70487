"""Readiness of contacts and groups. Staff and partners are named; residents are counted."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from directory.base.findings import Finding, check
from directory.formats.addresses import read_address
from directory.models import Agency, Contact, Group, OptOut, Point

MAX_NAMED = 100
NAMED = [Contact.Kind.STAFF, Contact.Kind.PARTNER]
# Each kind of trouble, as the contact list's filter spells it: its points, and what to say of one.
TROUBLES = {
    "malformed": (Q(problem="malformed"), "is malformed"),
    "invalid": (Q(problem="invalid"), "does not exist, according to the carrier"),
    "landline": (Q(problem="landline"), "cannot receive texts"),
    "bouncing": (Q(problem="bouncing"), "bounces"),
    "unconfirmed": (
        Q(confirmed_at=None) & ~Q(problem="malformed"),
        "is unconfirmed, and so is never used",
    ),
}
OPTED_OUT = "has opted out"


def usable_points() -> QuerySet[Point]:
    return Point.objects.dialable().with_opt_outs().filter(Q(problem="", opted_out=False))


@check
def troubled_points(agency: Agency) -> Iterator[Finding]:
    points = Point.objects.select_related("contact").filter(
        contact__agency=agency, contact__active=True, contact__kind__in=NAMED
    )
    for trouble, (rule, _) in TROUBLES.items():
        yield from _name_points(points.filter(rule), trouble)
    yield from _name_points(points & _opted_out(agency), "opted_out")


@check
def residents_points(agency: Agency) -> Iterator[Finding]:
    # With a join, SQLite would walk every resident to find the few points in trouble.
    residents = Contact.objects.filter(agency=agency, active=True, kind=Contact.Kind.RESIDENT)
    resident = Exists(residents.filter(pk=OuterRef("contact")))
    troubled = Point.objects.filter(~Q(problem="") | Q(confirmed_at=None)).filter(resident)
    counts = troubled.aggregate(
        **{
            name: Count("contact", filter=rule, distinct=True)
            for name, (rule, _) in TROUBLES.items()
        }
    )
    counts["opted_out"] = _opted_out(agency).filter(resident).values("contact").distinct().count()
    for trouble, count in counts.items():
        if count:
            yield Finding(
                f"residents-{trouble.replace('_', '-')}",
                "warning",
                f"Residents with a number or address that {_wording(trouble)}: {count:,}.",
                _contact_list(kind__exact="resident", trouble=trouble),
            )


@check
def unreachable_contacts(agency: Agency) -> Iterator[Finding]:
    contacts = Contact.objects.filter(agency=agency, active=True)
    usable = Exists(usable_points().filter(contact=OuterRef("pk")))
    yield from _name(
        contacts.filter(~usable, kind=Contact.Kind.STAFF),
        lambda contact: Finding(
            "staff-unreachable",
            "error",
            f"{contact} cannot be paged: no confirmed, working number or email.",
            _contact_page(contact.pk),
        ),
        "more staff cannot be paged",
        _contact_list(kind__exact="staff"),
    )
    yield from _name(
        contacts.filter(kind=Contact.Kind.PARTNER, points=None),
        lambda contact: Finding(
            "partner-unreachable",
            "warning",
            f"{contact} has no phone number or email address.",
            _contact_page(contact.pk),
        ),
        "more offices and businesses have no number or email",
        _contact_list(kind__exact="partner", trouble="none"),
    )


@check
def hollow_groups(agency: Agency) -> Iterator[Finding]:
    members = Group.contacts.through.objects.filter(group=OuterRef("pk"))
    reachable = members.filter(Exists(usable_points().filter(contact=OuterRef("contact"))))
    hollow = Group.objects.filter(~Exists(reachable), agency=agency)
    everyone = reverse("admin:directory_group_changelist")
    vital = {agency.fallback_group_id, agency.approver_group_id}
    yield from _name(
        hollow.filter(~Exists(members)),
        lambda group: Finding(
            "group-empty",
            "error" if group.pk in vital else "warning",
            f"The group {group} is empty.",
            reverse("admin:directory_group_change", args=[group.pk]),
        ),
        "more groups are empty",
        everyone,
    )
    yield from _name(
        hollow.filter(Exists(members)),
        lambda group: Finding(
            "group-unreachable",
            "error",
            f"Nobody in the group {group} can be reached.",
            _contact_list(groups__id__exact=group.pk),
        ),
        "more groups have nobody who can be reached",
        everyone,
    )


@check
def fallback_group(agency: Agency) -> Iterator[Finding]:
    if agency.fallback_group_id is None:
        yield Finding(
            "no-fallback-group",
            "warning",
            "No fallback group is set, so nobody is told when a page goes unanswered to the end.",
            reverse("admin:directory_agency_change", args=[agency.pk]),
        )


@check
def invented_staff(agency: Agency) -> Iterator[Finding]:
    """Their fictional numbers look sound to every other rule."""
    if count := Contact.objects.filter(agency=agency, kind__in=NAMED, invented=True).count():
        yield Finding(
            "invented-people",
            "warning",
            f"This is a demo, whose 555-01xx numbers reach nobody. Invented staff: {count:,}.",
            _contact_list(invented__exact=1),
        )


def _opted_out(agency: Agency) -> QuerySet[Point]:
    opt_outs = OptOut.objects.filter(agency=agency)
    same = opt_outs.filter(address=OuterRef("address"), channel=OuterRef("channel"))
    # Naming the addresses lets the database start from the few opt-outs, not the many points.
    return Point.objects.filter(Exists(same), address__in=opt_outs.values("address"))


def _name_points(points: QuerySet[Point], trouble: str) -> Iterator[Finding]:
    paged_no_more = Point.objects.opted_out(OptOut.Scope.PAGES)

    def finding(point: Point) -> Finding:
        malformed = trouble == Point.Problem.MALFORMED
        fault = (malformed and _fault(point)) or f"{point} {_wording(trouble)}."
        if trouble == "opted_out" and not points.filter(pk=point.pk) & paged_no_more:
            fault = f"{point} has opted out of call-outs, and still gets pages."
        return Finding(
            f"point-{trouble.replace('_', '-')}",
            "error" if malformed else "warning",
            f"{point.contact}: {fault}",
            _contact_page(point.contact_id),
        )

    more = f"more points are listed as {trouble.replace('_', ' ')}"
    return _name(points, finding, more, _contact_list(trouble=trouble))


def _wording(trouble: str) -> str:
    return TROUBLES[trouble][1] if trouble in TROUBLES else OPTED_OUT


def _fault(point: Point) -> str:
    try:
        read_address(point.channel, point.address)
    except ValidationError as error:
        return error.messages[0]
    return ""


def _name(
    rows: QuerySet[Any], finding: Callable[[Any], Finding], more: str, fix: str
) -> Iterator[Finding]:
    """A finding for each of the first rows, and one that counts the rest."""
    named = [finding(row) for row in rows.order_by("pk")[:MAX_NAMED]]
    yield from named
    if len(named) == MAX_NAMED and (rest := rows.count() - MAX_NAMED):
        yield replace(named[-1], message=f"And {rest:,} {more}.", fix=fix)


def _contact_page(contact_id: int) -> str:
    return reverse("admin:directory_contact_change", args=[contact_id])


def _contact_list(**query: Any) -> str:
    return reverse("admin:directory_contact_changelist", query=query)
