"""Invented residents by the million, written straight into a running install's database."""

import random

from django.db import connection, transaction

from directory.base.bulk import insert_rows
from directory.models import Agency, Contact, Location, Point

SOUTH, WEST = 38.5, -85.0


def populate(slug, count):
    """Spread evenly from west to east over a degree square, in no particular order of id."""
    agency, chance = Agency.objects.get(slug=slug), random.Random(1)
    slots = chance.sample(range(count), count)
    with transaction.atomic():
        names = ([f"Resident {n}"] for n in range(count))
        insert_rows(Contact, ["name"], names, agency=agency.pk, kind="resident", invented=True)
        ids = list(
            Contact.objects.filter(kind="resident").order_by("pk").values_list("pk", flat=True)
        )
        points = (
            (pk, channel, f"+1{300 + n // 10_000}555{n % 10_000:04}", position)
            for n, pk in enumerate(ids)
            for position, channel in enumerate(["sms", "voice"])
        )
        insert_rows(Point, ["contact", "channel", "address", "position"], points)
        homes = (
            (
                pk,
                f"{n % 999} Elm St",
                f"Town {n % 20}",
                SOUTH + chance.random(),
                WEST + (slot + 0.5) / count,
            )
            for n, (pk, slot) in enumerate(zip(ids, slots, strict=True))
        )
        columns = ["contact", "address", "city", "latitude", "longitude"]
        insert_rows(Location, columns, homes, agency=agency.pk)
    if connection.vendor == "postgresql":
        # As autovacuum would have done long before any emergency.
        connection.cursor().execute("VACUUM ANALYZE")
