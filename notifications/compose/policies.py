from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from directory.models import Channel, Contact, Group
from directory.oncall.models import Schedule
from notifications.models import Policy

_NAMED: dict[str, Any] = {
    "on_call": Schedule,
    "backup": Schedule,
    "groups": Group,
    "contacts": Contact,
}


@transaction.atomic
def set_steps(policy: Policy, steps: list[dict[str, Any]]) -> None:
    """Replace a policy's steps with ones in the inline form."""
    if not steps or not any(steps[0].get("to", {}).values()):
        raise ValidationError({"steps": "The first step must name someone."})
    policy.steps.all().delete()
    for position, step in enumerate(steps, 1):
        channels = step.get("channels", [Channel.SMS])
        row = policy.steps.create(
            position=position,
            within=step.get("within", 300),
            **{channel: channel in channels for channel in Channel.values},
        )
        for key, wanted in step.get("to", {}).items():
            if key not in _NAMED:
                raise ValidationError({"steps": f"A step pages people, so it cannot have {key}."})
            column = "pk" if key == "contacts" else "slug"
            found = _NAMED[key].objects.filter(agency=policy.agency, **{f"{column}__in": wanted})
            if unknown := set(wanted) - {getattr(one, column) for one in found}:
                names = ", ".join(sorted(map(str, unknown)))
                raise ValidationError({"steps": f"Unknown in {key}: {names}."})
            getattr(row, key).set(found)
