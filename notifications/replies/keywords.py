"""STOP and START. Carriers apply them to our number, so they hold for every agency."""

from directory.models import Agency, Channel, OptOut, Point
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import phone_provider_of
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Reply
from notifications.replies.reading import OPT_IN, OPT_OUT


def opt_out(reply: Reply, open_pages: list[Delivery]) -> None:
    if _overtaken(reply):
        return
    agencies = {reply.agency_id} | set(
        Point.objects.filter(address=reply.sender).values_list("contact__agency", flat=True)
    )
    for agency in Agency.objects.filter(pk__in=list(filter(None, agencies))):
        OptOut.objects.get_or_create(
            agency=agency,
            channel=Channel.SMS,
            address=reply.sender,
            defaults={"reason": f"Replied “{reply.body[:100]}”.", "source": OptOut.Source.REPLY},
        )
    # A page that they still owe an answer turns to voice.
    apply_reports([_blocked(row) for row in open_pages if row.channel == Channel.SMS])


def _blocked(row: Delivery) -> Report:
    return Report(row.pk, Outcome.BLOCKED, "", phone_provider_of(row.channel, row.route).stop_error)


def opt_in(reply: Reply) -> None:
    if not _overtaken(reply):
        OptOut.objects.filter(channel=Channel.SMS, address=reply.sender).delete()


def _overtaken(reply: Reply) -> bool:
    """A keyword that we fetched late must not undo a later one."""
    later = Reply.objects.filter(sender=reply.sender, received_at__gt=reply.received_at)
    return later.filter(read_as__in=[OPT_OUT, OPT_IN]).exists()
