"""Written words as a voice should say them. What could mean two things is left as written."""

from notifications.content.spoken import digits, prose, roads, streets, times, units
from notifications.content.spoken.passage import Passage

__all__ = ["spoken"]

# In order: what an earlier rule has settled, such as a phone number, no later one reads again.
_RULES = (
    prose.links,
    digits.phone_numbers,
    digits.codes,
    times.dates,
    times.clock_times,
    roads.routes,
    units.measures,
    streets.street_words,
    roads.directions,
    roads.states,
    digits.other_numbers,
    prose.short_forms,
    prose.capitals,
)


def spoken(text: str, language: str = "en") -> str:
    """In a language but English and Spanish, only phone numbers and 911 are rewritten."""
    language = language.split("-")[0]
    passage = Passage(prose.tidied(text), spanish=language == "es")
    if language in ("en", "es"):
        for rule in _RULES:
            rule(passage)
    else:
        digits.phone_numbers(passage)
    return passage.finished()
