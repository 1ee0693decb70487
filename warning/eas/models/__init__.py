"""The area's plan, and the messages sent under it."""

from warning.eas.models.messages import Entry, Message, Relay, StationTest
from warning.eas.models.plan import AreaPlan, EventCode, Line, RotaMonth

__all__ = ["AreaPlan", "Entry", "EventCode", "Line", "Message", "Relay", "RotaMonth", "StationTest"]
