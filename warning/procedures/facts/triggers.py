"""What starts a procedure, and the facts that its conditions and texts may use."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

FACTS = {
    "weather": "event level threat headline message summary summary_es hazard instruction "
    "description until counties cities coverage link",
    "incident": "number nature situation response request address city text words summary ehs "
    "facility facility_phone unread in_force",
    "feed-silent": "summary",
    "siren-test": "test weather summary",
    "siren-alarm": "summary",
    "siren-failure": "summary",
    "siren-emergency": "summary media_release",
    "siren-cancel-failure": "summary",
    "siren-ordered": "signal sites reason summary",
}


@dataclass
class Trigger:
    kind: str
    mode: str
    # What it is about, such as "incident:26-0412". Everything that follows carries it.
    reference: str
    title: str
    facts: dict[str, Any] = field(default_factory=dict)
    area: dict[str, Any] | None = None
    expires_at: datetime | None = None
    # Each step acts once in a round. A raised threat or a changed nature is a new round.
    round: str = ""
    # The area is larger than last time, so steps that follow it act again for the new part.
    grew: bool = False
    # The area is whole counties, and the warning's own may follow.
    rough: bool = False
    # Steps that follow the area wait until then, or until a trigger that is not rough.
    area_due: datetime | None = None
    # The area is all that the warning now covers, so a place outside it has been dropped.
    whole: bool = False
    # The facts as a text message gives them, where that is shorter.
    brief: dict[str, str] = field(default_factory=dict)
    # It names our area, yet covers none of it, so nothing goes to the public.
    staff_only: bool = False
