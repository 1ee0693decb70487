from collections.abc import Iterator

from django.conf import settings
from django.urls import reverse

from directory.base.findings import Finding, check
from directory.models import Agency
from notifications.channels.email.callbacks import webhook_secrets


@check
def webhook_secret(agency: Agency) -> Iterator[Finding]:
    if any(url.startswith("anymail:") for url in settings.EMAIL_ROUTES) and not webhook_secrets():
        yield Finding(
            "no-email-webhook",
            "warning",
            "Bounces and complaints go unheard. The operator must set WEBHOOK_SECRET in ANYMAIL.",
            reverse("admin:notifications_trouble_changelist"),
        )
