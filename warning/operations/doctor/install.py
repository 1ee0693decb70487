"""The install itself: its address, its people, and who would notice if it died."""

from collections.abc import Iterator
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone

from directory.models import Agency, Role
from directory.readiness.report import findings, summary
from notifications.channels.verdicts import FAIL, OK, WARN, Verdict, verdict
from notifications.models import Mark
from notifications.workers.heartbeats import health
from warning.operations import heartbeat, vitals


def running() -> Iterator[Verdict]:
    silent = ", ".join(part for part, alive in health().items() if not alive)
    yield verdict(
        not silent,
        "The clock and the workers are running.",
        f"These are not running: {silent}. Start `warningpoint serve`.",
    )
    fault = vitals.fault_at_public_url()
    yield verdict(not fault, f"{settings.PUBLIC_URL} answers.", fault)
    public = urlsplit(settings.PUBLIC_URL)
    if "_" in (public.hostname or ""):
        yield Verdict(FAIL, "Twilio refuses a host name with an underscore. Change PUBLIC_URL.")
    local = public.hostname in ("localhost", "127.0.0.1", "::1")
    if local and not settings.TWILIO_ACCOUNTS[0]["api_url"]:
        yield Verdict(FAIL, "Twilio cannot reach PUBLIC_URL, which is on this machine only.")
    elif public.scheme != "https":
        yield Verdict(WARN if local else FAIL, "PUBLIC_URL is not https. Put a TLS proxy in front.")


def people() -> Iterator[Verdict]:
    can_sign_in = User.objects.filter(is_active=True).exclude(
        password__startswith=UNUSABLE_PASSWORD_PREFIX
    )
    admins = can_sign_in.filter(Q(is_superuser=True) | Q(membership__role=Role.ADMIN)).distinct()
    yield verdict(
        admins.exists(),
        "An admin can sign in.",
        "No admin can sign in. Run `warningpoint createsuperuser`.",
    )
    if bare := ", ".join(str(user) for user in admins.exclude(totpdevice__confirmed=True)):
        where = f"{settings.PUBLIC_URL}/account/two-step/"
        yield Verdict(WARN, f"These admins sign in by password alone: {bare}. See {where}")
    if not Agency.objects.exists():
        yield Verdict(FAIL, "There is no agency. Run `create_agency` or `load_plan`.")
    for agency in Agency.objects.all():
        found = findings(agency)
        level = FAIL if any(one.level == "error" for one in found) else WARN if found else OK
        more = f" `warningpoint readiness --agency {agency.slug}` lists them." if found else ""
        yield Verdict(level, f"{agency}: {summary(found)}.{more}")
        own_pages = agency.terms_url and agency.privacy_url
        if not (own_pages or agency.support_phone or agency.support_email):
            yield Verdict(
                WARN,
                f"{agency}: its sign-up terms give no support phone or email, which carriers' "
                "reviewers look for. Add one under Agencies in the admin site.",
            )


def safety_nets() -> Iterator[Verdict]:
    yield verdict(
        settings.BACKUP_DIR,
        f"A backup goes to {settings.BACKUP_DIR} each day.",
        "There is no daily backup. Set BACKUP_DIR.",
        WARN,
    )
    if not settings.HEARTBEAT_URL:
        yield Verdict(WARN, "Nobody outside would notice if this stopped. Set HEARTBEAT_URL.")
        return
    sent = Mark.read(heartbeat.SENT)
    yield verdict(
        sent and timezone.now() - sent < timedelta(minutes=3),
        "The monitor is taking our heartbeat.",
        "HEARTBEAT_URL has taken no heartbeat in three minutes. The log says why.",
    )
