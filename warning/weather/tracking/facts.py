"""An alert in the words that procedures send."""

import re
from datetime import datetime
from typing import Any

from django.utils import dateformat, timezone

from notifications.content.wording import gist
from warning.weather.alerts.alert import Alert, Info
from warning.weather.coverage import Territory


def facts_of(
    alert: Alert, info: Info, territory: Territory, zones: set[str], ends: datetime
) -> dict[str, Any]:
    local, today = (
        ends.astimezone(territory.agency.zone),
        timezone.localdate(timezone=territory.agency.zone),
    )
    until = dateformat.format(local, "g:i A T" if local.date() == today else "D g:i A T")
    counties, cities = [c.name for c in territory.counties_of(zones)], territory.cities_in(info)
    where = (
        f" for {'part of ' if info.polygons or info.broken else ''}{', '.join(counties)}"
        if counties
        else ""
    )
    threat = f" {info.threat.upper()} damage threat." if info.threat else ""
    label = f"{label}: " if (label := info.parameter("WarningPointLabel")) else ""
    spanish = next((other for other in alert.infos if other.language == "es"), Info(""))
    return {
        "event": info.event,
        "level": info.level,
        "threat": info.threat,
        "until": until,
        "headline": label + (info.headline or f"{info.event} until {until}"),
        "summary": f"{label}{info.event}{where} until {until}.{threat}",
        "summary_es": spanish.parameter("CMAMlongtext") or spanish.parameter("CMAMtext"),
        "instruction": gist(re.split(r"\n\s*\n", info.instruction)[0], 320),
        "description": f"{info.description}\n\n{info.instruction}".strip()[:20_000],
        "counties": counties,
        "cities": cities,
        "coverage": "Which cities it covers is not known."
        if cities is None
        else f"Cities covered: {', '.join(cities) or 'none'}.",
    }
