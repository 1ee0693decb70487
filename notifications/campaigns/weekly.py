"""The readiness report, by email each Monday morning in the agency's own zone."""

import logging
from datetime import datetime, time, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from directory.base.findings import Finding
from directory.models import Agency, Channel, Contact, Membership, Point, Role
from directory.readiness.report import findings, summary
from notifications.channels.routes import is_configured
from notifications.compose.drafts import MAX_NAMED, Draft
from notifications.compose.sending import send
from notifications.models import Kind, Mark, Mode, Notification

logger = logging.getLogger(__name__)

PURPOSE = "readiness"
SEND_AT = time(8)
_MOST_LISTED = 100


def readers(agency: Agency) -> list[int]:
    """The contacts of its admins, and its fallback group, where they have usable email."""
    admins = Membership.objects.filter(agency=agency, role=Role.ADMIN, user__is_active=True)
    wanted = Q(pk__in=admins.values("contact")) | Q(groups=agency.fallback_group_id or 0)
    staff = Contact.objects.filter(wanted, agency=agency).exclude(kind=Contact.Kind.RESIDENT)
    emails = Point.objects.dialable().filter(contact__in=staff, channel=Channel.EMAIL)
    usable = emails.exclude(pk__in=emails.opted_out())
    return sorted(set(usable.values_list("contact", flat=True)))[:MAX_NAMED]


def send_due() -> None:
    for agency in Agency.objects.all():
        try:
            _send_if_due(agency)
        except Exception:
            # One agency's fault must not cost the others their report.
            logger.exception("The weekly report of %s could not be sent", agency.slug)


def _next_monday(agency: Agency) -> datetime:
    now = timezone.localtime(timezone=agency.zone)
    monday = datetime.combine(now.date() - timedelta(now.weekday()), SEND_AT, agency.zone)
    return monday if monday > now else monday + timedelta(weeks=1)


def _send_if_due(agency: Agency) -> None:
    name, following = f"readiness-email:{agency.pk}", _next_monday(agency)
    due = Mark.objects.get_or_create(name=name, defaults={"at": following})[0].at
    if due > timezone.now() or not is_configured(Channel.EMAIL) or not (to := readers(agency)):
        return
    draft = _draft(agency, to, findings(agency))
    with transaction.atomic():
        if Mark.objects.filter(name=name, at=due).update(at=following):
            send(draft)


def _draft(agency: Agency, to: list[int], found: list[Finding]) -> Draft:
    lines = [
        f"{one.level.upper()}: {one.message}\n{settings.PUBLIC_URL}{one.fix}"
        for one in found[:_MOST_LISTED]
    ]
    if len(found) > _MOST_LISTED:
        lines.append(f"There are {len(found) - _MOST_LISTED:,} more.")
    lines.append(f"The whole report:\n{settings.PUBLIC_URL}{reverse('readiness')}")
    return Draft(
        agency,
        Mode.LIVE,
        f"This week's readiness report for {agency}: {summary(found)}.",
        [Channel.EMAIL],
        {"contacts": to},
        subject=f"Weekly readiness: {summary(found)}",
        details="\n\n".join(lines),
        category=Notification.Category.ROUTINE,
        expires_in=86_400,
        reference=PURPOSE,
        kind=Kind.NOTICE,
        purpose=PURPOSE,
    )
