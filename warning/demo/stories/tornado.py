"""A warning drives the plan: staff, officials, the sirens and a Code Red call-out."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.utils import timezone

from warning.demo.stage import Stage, WentWrong
from warning.weather.alerts.alert import Alert
from warning.weather.alerts.readers import read_alerts
from warning.weather.alerts.replay import as_if_now
from warning.weather.coverage import Territory
from warning.weather.tracking.receiving import receive

AGENCY = "kenton"
RING = [[-84.63, 39.0], [-84.5, 39.1], [-84.46, 39.05], [-84.59, 38.96], [-84.63, 39.0]]


def invented(now: datetime) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": "Polygon", "coordinates": [RING]},
        "properties": {
            "id": "invented-tornado-warning",
            "event": "Tornado Warning",
            "status": "Actual",
            "messageType": "Alert",
            "sent": now.isoformat(),
            "expires": (now + timedelta(minutes=30)).isoformat(),
            "geocode": {"SAME": ["021117"]},
            "instruction": "Take cover now, in a basement or an inner room.",
            "parameters": {"WarningPointLabel": ["INVENTED FOR THE DEMO"]},
        },
    }


def play(stage: Stage) -> None:
    if stage.alert:
        _replay(stage, stage.alert)
        return
    result = stage.desks[AGENCY].post("alerts/", invented(timezone.now()))["results"][0]
    duties = _show(stage, AGENCY, result)
    callout = next((duty["notification"] for duty in duties if duty["action"] == "callout"), None)
    if callout is None:
        raise WentWrong("The warning started no call-out.")
    path = f"notifications/{callout}/"
    stage.until("a resident", lambda: stage.desks[AGENCY].get(path)["counts"]["reached"])
    stage.say(f"The call-out is under way: {stage.desks[AGENCY].get(path)['text']}")


def _replay(stage: Stage, file: Path) -> None:
    found = read_alerts(file.read_bytes())
    for alert in found:
        if not isinstance(alert, Alert):
            raise alert
        for name, desk in stage.desks.items():
            _show(stage, name, receive(Territory(desk.agency), as_if_now(alert), "demo"))


def _show(stage: Stage, name: str, result: dict[str, Any]) -> list[dict[str, Any]]:
    desk = stage.desks[name]
    stage.say(f"{desk.agency} hears of a {result['event']}. {result['why']}")

    def performed() -> list[dict[str, Any]] | None:
        duties = desk.get(f"duties/?run__reference={result['reference']}")["results"]
        return None if any(duty["state"] == "due" for duty in duties) else duties[::-1]

    duties = stage.until("the procedures", performed) if result["duties"] else []
    for duty in duties:
        words = duty["outcome"] or duty["script"]
        stage.say(f"  [{duty['state'].replace('_', ' ')}] {duty['name']}. {words}")
    return duties
