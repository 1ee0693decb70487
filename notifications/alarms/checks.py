from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from directory.base.findings import Finding, check
from directory.models import Agency, Channel, Membership, Role
from directory.models.access import roles_from
from notifications.channels.routes import is_configured, settings_for
from notifications.models import Policy, Trouble


@check
def providers(agency: Agency) -> Iterator[Finding]:
    page = reverse("admin:notifications_trouble_changelist")
    for channel in Channel.values:
        if not is_configured(channel):
            yield Finding(
                "no-provider",
                "warning" if channel == Channel.EMAIL else "error",
                f"Nothing can be sent by {channel}. The operator must set {settings_for(channel)}.",
                page,
            )
    recent = Trouble.objects.filter(agency=agency, last_at__gt=timezone.now() - timedelta(days=1))
    for trouble in recent:
        yield Finding("provider-trouble", "error", trouble.message, page)


@check
def policies(agency: Agency) -> Iterator[Finding]:
    for policy in Policy.objects.filter(agency=agency):
        first = policy.steps.first()
        if first is None or not first.as_step()["to"]:
            page = reverse("admin:notifications_policy_change", args=[policy.pk])
            yield Finding("empty-policy", "error", f"The policy {policy} pages nobody.", page)


@check
def own_approvals(agency: Agency) -> Iterator[Finding]:
    if not (agency.approve_multi_city or agency.approve_above is not None):
        return
    senders = Membership.objects.filter(agency=agency, role__in=roles_from(Role.APPROVER))
    for member in senders.filter(contact=None).select_related("user"):
        yield Finding(
            "unlinked-approver",
            "warning",
            f"The user {member} is not linked to a contact, so their own phone could be asked "
            "to approve their call-out.",
            reverse("admin:directory_membership_change", args=[member.pk]),
        )
