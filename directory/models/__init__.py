"""Agencies, who may act for them, their contacts and their places."""

from auditlog.registry import auditlog

from directory.models.access import IdempotencyKey, Membership, Role, Token
from directory.models.agency import Agency, AgencyRow
from directory.models.contacts import Channel, Contact, Group, Location, Need, OptOut, Point
from directory.models.places import Place

__all__ = [
    "Agency",
    "AgencyRow",
    "Channel",
    "Contact",
    "Group",
    "IdempotencyKey",
    "Location",
    "Membership",
    "Need",
    "OptOut",
    "Place",
    "Point",
    "Role",
    "Token",
]

for model in (Agency, Group, Location, Membership, OptOut, Point):
    auditlog.register(model)
auditlog.register(Contact, m2m_fields={"groups"})
auditlog.register(Place, exclude_fields=["geometry"])
auditlog.register(Token, exclude_fields=["digest", "last_used_at"])
