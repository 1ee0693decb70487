import itertools

import factory

from directory.base.groups import groups_named
from directory.models import Agency, Contact

_numbers = itertools.count()
AREA_CODES = [202, 212, 213, 303, 305, 312, 404, 415, 512, 617]


def new_number():
    area, line = divmod(next(_numbers) % 1000, 100)
    return f"+1{AREA_CODES[area]}55501{line:02}"


class AgencyFactory(factory.django.DjangoModelFactory):
    class Meta:
        model = Agency

    slug = factory.Sequence(lambda n: f"agency-{n}")
    name = "River County"
    time_zone = "America/New_York"


def make_contact(agency, name="Duty officer", *, groups=(), at=None, city="", street="", **given):
    """Points are keywords, in order: sms=, voice=, email=, each an address or a list of them.

    With none given, the contact has one new mobile number, for texts and calls.
    """
    points = {key: given.pop(key) for key in list(given) if key in ("sms", "voice", "email")}
    contact = Contact.objects.create(agency=agency, name=name, **given)
    points = points or dict.fromkeys(("sms", "voice"), new_number())
    position = itertools.count()
    for channel, addresses in points.items():
        for address in [addresses] if isinstance(addresses, str) else addresses:
            contact.points.create(channel=channel, address=address, position=next(position))
    if groups:
        contact.groups.set(groups_named(agency, groups))
    if at:
        contact.locations.create(
            agency=agency, latitude=at[0], longitude=at[1], city=city, address=street
        )
    return contact
