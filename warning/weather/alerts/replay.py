"""An old alert, as if it were issued now: for rehearsals and the demo."""

import re
from dataclasses import replace
from datetime import datetime

from django.utils import timezone

from warning.weather.alerts.alert import Alert


def as_if_now(alert: Alert) -> Alert:
    shift = timezone.now() - alert.sent

    def later(when: datetime | None) -> datetime | None:
        return when and when + shift

    infos = [
        replace(
            info,
            expires=later(info.expires),
            ends=later(info.hazard_ends),
            onset=later(info.starts),
            # Neither the VTEC nor the text for phones may bring the old times back.
            parameters={
                name: [re.sub(r"\d{6}T\d{4}Z", "000000T0000Z", one) for one in found]
                for name, found in info.parameters.items()
                if not name.startswith("CMAM")
            },
        )
        for info in alert.infos
    ]
    return replace(alert, sent=alert.sent + shift, infos=infos)
