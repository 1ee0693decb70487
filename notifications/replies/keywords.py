"""STOP and START. Carriers apply them to one sender of ours, whichever agency uses it."""

from collections.abc import Callable

from django.db.models import Q

from directory.base.registry import Registry
from directory.models import Agency, Channel, OptOut, Point
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import blocked_with, provider_of, scope_of
from notifications.content.purposes import Purpose, register
from notifications.content.segments import TOLL_FREE
from notifications.content.wording import phrase
from notifications.flow.direct import send_direct
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Lane, Reply
from notifications.replies.reading import OPT_IN, OPT_OUT, is_carriers_stop

_BY_CARRIER = (OptOut.Source.KEYWORD, OptOut.Source.CARRIER)

# Each is offered a text that is not for a page and not a plea, and says whether it took it.
READERS = Registry[str, Callable[[Reply], bool]]("keyword reader")


def is_an_agencys(reply: Reply) -> bool:
    """Such as the word by which a phone signs up. If so, it has been acted on."""
    return any(read(reply) for read in READERS.values())


@register
class StopConfirmation(Purpose):
    """The one text that may follow a stop. Whoever was misread learns how to undo it."""

    name = "stop-confirmation"
    despite_opt_out = True


def opt_out(reply: Reply, open_pages: list[Delivery]) -> None:
    if _overtaken(reply):
        return
    points = Point.objects.filter(address=reply.sender)
    agencies = {reply.agency_id, *points.values_list("contact__agency", flat=True)}
    scope, by_carrier, new = scope_of(reply.to), is_carriers_stop(reply.body), False
    why = {
        "reason": f"Replied “{reply.body[:100]}”.",
        "source": OptOut.Source.KEYWORD if by_carrier else OptOut.Source.REPLY,
        "scope": scope,
    }
    for agency in Agency.objects.filter(pk__in=list(filter(None, agencies))):
        theirs = {"agency": agency, "channel": Channel.SMS, "address": reply.sender}
        new |= OptOut.objects.get_or_create(**theirs, sender=reply.to, defaults=why)[1]
    if scope != Lane.BULK:
        # A page that they still owe an answer turns to voice.
        apply_reports([_blocked(row) for row in open_pages if row.channel == Channel.SMS])
    # The carrier confirms its own keywords.
    if new and reply.agency and not by_carrier:
        language = points.values_list("contact__language", flat=True).first() or "en"
        text = phrase("stopped", language, agency=reply.agency.name)
        send_direct(
            reply.agency,
            Channel.SMS,
            reply.sender,
            text,
            purpose=StopConfirmation.name,
            lane=scope or Lane.PAGE,
        )


def _blocked(row: Delivery) -> Report:
    return Report(row.pk, Outcome.BLOCKED, "", provider_of(row.channel, row.route).stop_error)


def opt_in(reply: Reply) -> None:
    """START asks for texts again, whoever recorded that they were not wanted."""
    if not _overtaken(reply):
        scope = scope_of(reply.to)
        # A stop to our other number stays, as the carrier's block on that one does.
        lifted = Q(scope__in=["", scope]) if scope else Q()
        OptOut.objects.filter(lifted, channel=Channel.SMS, address=reply.sender).delete()


def said_yes(reply: Reply, about: list[Delivery]) -> None:
    """To a carrier YES undoes a STOP. To a person it is mostly an answer, and no more."""
    if _overtaken(reply) or reply.to.startswith(TOLL_FREE):
        return
    rows = OptOut.objects.filter(channel=Channel.SMS, address=reply.sender, source__in=_BY_CARRIER)
    if about:
        rows = rows.filter(agency__in={row.notification.agency_id for row in about})
    rows.filter(sender__in=blocked_with(reply.to)).delete()


def _overtaken(reply: Reply) -> bool:
    """A keyword that we fetched late must not undo a later one."""
    later = Reply.objects.filter(sender=reply.sender, received_at__gt=reply.received_at)
    later = later.filter(to__in=["", *blocked_with(reply.to)]) if reply.to else later
    return later.filter(read_as__in=[OPT_OUT, OPT_IN]).exists()
