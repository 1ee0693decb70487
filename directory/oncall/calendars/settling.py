"""What admins have said that titles mean, remembered from one reading to the next."""

import hashlib

from directory.models import Contact
from directory.oncall.calendars.ics.reader import Wording
from directory.oncall.calendars.matching import Staff
from directory.oncall.calendars.titles import AWAY, Match
from directory.oncall.calendars.tokens import words_of
from directory.oncall.models import Schedule, Tier


class Reader:
    """Reads a schedule's titles as its admins have settled them, or else by their words."""

    def __init__(self, schedule: Schedule) -> None:
        self.staff = Staff(schedule.agency)
        self.settled = dict(schedule.settled_titles.values_list("key", "parts"))
        chosen = {pk for parts in self.settled.values() for pk in parts}
        contacts = Contact.objects.filter(agency=schedule.agency, pk__in=chosen)
        self.contacts = {str(contact.pk): contact for contact in contacts}

    def read(self, wording: Wording) -> tuple[str, Match, bool]:
        """The title's key, what it means, and whether an admin said so."""
        match = self.staff.match(wording)
        # With the people, so that it is read afresh once someone whom it names joins the staff.
        about = words_of(wording.summary), sorted(contact.pk for contact in match.named)
        key = hashlib.sha256(repr(about).encode()).hexdigest()
        parts = self.settled.get(key)
        if parts is None or not all(self._stands(pk, part) for pk, part in parts.items()):
            return key, match, False
        people = [(self.contacts[pk], part) for pk, part in parts.items() if part]
        on_call = [(contact, part) for contact, part in people if part in Tier.values]
        away = [contact for contact, part in people if part == AWAY]
        return key, Match(on_call, away=away), True

    def _stands(self, pk: str, part: str) -> bool:
        """A choice lapses when the person whom it puts on call has left."""
        contact = self.contacts.get(pk)
        return not part or (contact is not None and (contact.active or part == AWAY))
