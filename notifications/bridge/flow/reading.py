"""How much of a statement a call can read, and how long that takes."""

from notifications.content.sentences import within

# Characters a second: no voice is as fast as the first, nor as slow as the second.
FASTEST, SLOWEST = 30, 9
REPEATED_UP_TO = 3000
# A longer script would fail the whole call. This is over twenty minutes of speech.
_LONGEST = 20_000


def readable(text: str) -> str:
    return within(text, _LONGEST, "The rest is in our email.")
