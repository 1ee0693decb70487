"""What is served without a token: the public CAP feed, and audio for a call in progress."""

from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.feedgenerator import Atom1Feed, Enclosure
from django.utils.html import escape
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from notifications.content.links import linked_delivery
from notifications.models import Mode
from warning.eas.delivery import lines
from warning.eas.formats import cap
from warning.eas.models import AreaPlan, Message
from warning.eas.models.messages import DRILL, MONTHLY, WEEKLY

_PUBLIC = {"Access-Control-Allow-Origin": "*", "Cache-Control": "public, max-age=15"}


@require_safe
@never_cache
def call_audio(request: HttpRequest, token: str, part: str) -> HttpResponse:
    wav = lines.audio_for_call(linked_delivery(part, token), part)
    headers = {"Content-Disposition": "attachment", "X-Robots-Tag": "noindex"}
    return HttpResponse(wav, "audio/wav", headers=headers)


def _published(slug: str) -> QuerySet[Message]:
    live = Message.objects.filter(agency__slug=slug, mode=Mode.LIVE).exclude(cap="")
    return live.exclude(event__in=[DRILL, MONTHLY, WEEKLY])


@require_safe
def feed(request: HttpRequest, slug: str) -> HttpResponse:
    """Alerts in force. One that is cancelled gives way to its Cancel until it would have ended."""
    agency = get_object_or_404(AreaPlan, agency__slug=slug).agency
    base = f"{settings.PUBLIC_URL}/cap/{slug}/"
    name = _plain(agency.name)
    atom = Atom1Feed(f"Alerts: {name}", base, "", feed_url=base, author_name=name)
    current = _published(slug).filter(expires_at__gt=timezone.now())
    for message in current.exclude(state=Message.State.REPLACED).order_by("-pk"):
        cancelled = bool(message.cap_cancel)
        url = f"{base}{cap.identifier(message, cancelled)}.xml"
        atom.add_item(
            _plain(f"{'Cancelled: ' * cancelled}{message.event_name} for {message.area}"),
            url,
            # Atom's summary is read as HTML.
            "This alert is no longer in effect." if cancelled else escape(message.text),
            unique_id=url,
            updateddate=message.cancelled_at or message.issued_at,
            enclosures=[Enclosure(url, str(len(_xml(message, cancelled))), "application/cap+xml")],
        )
    return HttpResponse(atom.writeString("utf-8"), atom.content_type, headers=_PUBLIC)


@require_safe
def document(request: HttpRequest, slug: str, key: UUID, cancel: bool = False) -> HttpResponse:
    if not (xml := _xml(get_object_or_404(_published(slug), identifier=key), cancel)):
        raise Http404
    return HttpResponse(xml, cap.CONTENT_TYPE, headers=_PUBLIC)


def _xml(message: Message, cancel: bool) -> bytes:
    return (message.cap_cancel if cancel else message.cap).encode()


def _plain(text: str) -> str:
    return "".join(filter(str.isprintable, text))
