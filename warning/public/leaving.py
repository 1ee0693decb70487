"""The opt-outs that keep a deleted resident gone, whatever is imported, until they return."""

from collections.abc import Collection

from auditlog.context import disable_auditlog

from directory.models import Agency, Channel, Contact, OptOut, Point

REASON = "They deleted their record at sign-up."


def bar(agency: Agency, address: str, sparing: Collection[str] = ()) -> None:
    holders = Point.objects.filter(contact__agency=agency, address=address)
    # An opt-out goes by address, so it would stop this official's pages too.
    if holders.exclude(contact__kind=Contact.Kind.RESIDENT).exists():
        return
    channels = [Channel.EMAIL] if "@" in address else [Channel.SMS, Channel.VOICE]
    channels = [one for one in channels if one not in sparing]
    why = {"reason": REASON, "source": OptOut.Source.SIGNUP}
    OptOut.objects.bulk_create(
        [OptOut(agency=agency, channel=one, address=address, **why) for one in channels],
        ignore_conflicts=True,
    )


def lift(agency: Agency, address: str) -> bool:
    """Only what `bar` made: a STOP or an admin's opt-out stands."""
    with disable_auditlog():
        ours = OptOut.objects.filter(agency=agency, address=address, source=OptOut.Source.SIGNUP)
        return ours.delete()[0] > 0
