"""Whether a page sent now would go: what the heartbeat, the metrics and `doctor` all ask."""

from datetime import timedelta

import requests
from django.conf import settings
from django.db.models import Min, Q, QuerySet
from django.utils import timezone

from directory.models import Channel
from notifications.models import Delivery, Mode, Notification, Priority, Status
from notifications.models.notification import SENDING_STATES


def due(lane: str) -> QuerySet[Delivery]:
    now = timezone.now()
    sending = Notification.objects.filter(state__in=SENDING_STATES, expires_at__gt=now)
    return Delivery.objects.filter(
        notification__in=list(sending.values_list("pk", flat=True)),
        channel__in=Channel.values,
        status=Status.QUEUED,
        lane=lane,
        due_at__lte=now,
    )


def longest_wait(lane: str, urgent: bool = False) -> timedelta:
    """A drill or a notice may rightly wait for a call-out; what is `urgent` may not."""
    first = Q(notification__mode=Mode.LIVE, notification__priority__lte=Priority.BRIDGE)
    oldest = due(lane).filter(first if urgent else Q()).aggregate(at=Min("due_at"))["at"]
    return timezone.now() - oldest if oldest else timedelta()


def fault_at_public_url() -> str:
    """Asks as Twilio would, so that the name, the certificate and the proxy are tried too."""
    url = f"{settings.PUBLIC_URL}/healthz"
    try:
        response = requests.get(url, timeout=settings.PROVIDER_TIMEOUT, allow_redirects=False)
        parts = {"database": response.json()["database"]} | response.json()
    except (requests.JSONDecodeError, LookupError, TypeError):
        return f"{url} answers {response.status_code}, and not as Warning Point does."
    except requests.exceptions.SSLError:
        return f"The certificate at {url} is not trusted."
    except requests.RequestException as error:
        return f"{url} cannot be reached ({type(error).__name__})."
    silent = [part for part, alive in parts.items() if not alive]
    return f"These are not running: {', '.join(silent)}." if silent else ""
