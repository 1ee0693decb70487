"""An alert as the facts that procedures test and send."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from warning.weather.alerts.alert import Alert, Info
from warning.weather.coverage import Territory
from warning.weather.words.message import Message


def facts_of(
    alert: Alert, info: Info, territory: Territory, zones: set[str], ends: datetime
) -> dict[str, Any]:
    return facts_from(Message(alert, info, territory, zones, ends, timezone.now()))


def facts_from(told: Message) -> dict[str, Any]:
    info, cities = told.info, told.cities
    return {
        "event": info.event,
        "level": info.level,
        "threat": info.threat,
        "until": told.until("en"),
        "headline": told.label + (info.headline or f"{info.event} until {told.until('en')}"),
        "message": told.whole("en"),
        "summary": told.summary(),
        "summary_es": told.whole("es"),
        "hazard": " ".join(told.hazard("en")),
        "instruction": " ".join(told.instruction("en")),
        "description": f"{info.description}\n\n{info.instruction}".strip()[:20_000],
        "counties": told.counties,
        "cities": cities,
        "coverage": "Which cities it covers is not known."
        if cities is None
        else f"Cities covered: {', '.join(cities) or 'none'}.",
    }


def brief_facts(told: Message) -> dict[str, str]:
    return {
        "message": told.brief("en"),
        "summary_es": told.brief("es"),
        "instruction": " ".join(told.action("en")),
    }
