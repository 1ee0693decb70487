"""The two texts that Wireless Emergency Alerts show on phones."""

from notifications.content.sentences import sentences
from warning.eas.models import Message

SHORT, LONG = 90, 360
_MORE = "Check local radio or TV."


def texts_for(message: Message) -> tuple[str, str]:
    """The sender's own, or else ours. Half a sentence can mean its opposite, so none is cut."""
    event, area, text = message.event_name, message.area, message.text
    short = _first(SHORT, f"{event} for {area}. {_MORE}", f"{event} in this area. {_MORE}", event)
    heads = [f"{message.notifier.name}: {event} for {area}.", f"{event}."]
    each = sentences(text)
    starts = ["".join(each[:count]).strip() for count in range(len(each) - 1, 0, -1)]
    long = _first(
        LONG,
        *(f"{head} {text}" for head in heads),
        *(f"{heads[1]} {start} {_MORE}" for start in starts),
        short,
    )
    return message.wea_short or short, message.wea_long or long


def _first(limit: int, *texts: str) -> str:
    return next(text for text in texts if len(text) <= limit)
