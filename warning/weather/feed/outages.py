"""Telling someone when the NWS feed has gone quiet, or an alert in it was lost."""

import hashlib

from django.utils import timezone

from directory.models import Agency
from notifications.models import Mark, Mode
from warning.procedures.facts.triggers import Trigger
from warning.procedures.fallback import fire_or_page
from warning.weather.feed_health import CANCELS_HEARD, HEARD, SILENCE

_SILENCES = {
    HEARD: (
        "feed",
        "Weather feed silent",
        "The NWS feed has been silent since {:%H:%M}. "
        "Warnings may not be acted on by themselves: watch the weather radio.",
    ),
    CANCELS_HEARD: (
        "feed:cancels",
        "Weather cancellations not heard",
        "NWS cancellations could not be fetched since {:%H:%M}. Sirens and call-outs may go on "
        "after a warning is cancelled: watch the weather radio, and stop them by hand.",
    ),
}


def report_lost(agency: Agency, identity: str, event: str) -> None:
    """Once for each alert, though every poll brings it again."""
    summary = (
        f"An NWS alert that may be for us ({event or 'unreadable'}) could not be acted on. "
        "Check the weather radio or weather.gov now."
    )
    reference = f"feed:{hashlib.sha256(identity.encode()).hexdigest()[:16]}"
    fire_or_page(
        agency,
        Trigger(
            "feed-silent", Mode.LIVE, reference, "Weather alert not read", {"summary": summary}
        ),
    )


def report_silence(agencies: list[Agency], mark: str) -> None:
    since = Mark.read(mark) or timezone.now()
    if timezone.now() - since < SILENCE:
        return
    prefix, title, words = _SILENCES[mark]
    for agency in agencies:
        facts = {"summary": words.format(since.astimezone(agency.zone))}
        reference = f"{prefix}:{since:%Y%m%dT%H%M%S}"
        fire_or_page(agency, Trigger("feed-silent", Mode.LIVE, reference, title, facts))
