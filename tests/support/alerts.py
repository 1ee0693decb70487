"""Alerts for tests: small ones of our own, and the real samples at their own times."""

import json
from datetime import UTC, datetime, timedelta

from tests.support.shapes import box

NORTH_KENTON, SOUTH_KENTON = box(-84.62, 38.98, -84.45, 39.1), box(-84.62, 38.8, -84.4, 38.98)
SEBASTIAN = {"vtec": "O.NEW.KTSA.TO.W.0001", "geocode": {"SAME": ["005131"]}}


def feature(event="Tornado Warning", vtec="O.NEW.KILN.TO.W.0001", area=None, minutes=30, **changes):
    now = datetime.now(UTC)
    parameters = {"VTEC": [f"/{vtec}.000000T0000Z-000000T0000Z/"]} if vtec else {}
    properties = {
        "id": f"{vtec}-{now.timestamp()}",
        "event": event,
        "status": "Actual",
        "messageType": "Alert",
        "sent": now.isoformat(),
        "expires": (now + timedelta(minutes=minutes)).isoformat(),
        "geocode": {"SAME": ["021117"], "UGC": ["KYC117"]},
        "instruction": "Take cover now.",
        "parameters": parameters | changes.pop("parameters", {}),
    }
    return {"type": "Feature", "geometry": area, "properties": properties | changes}


def header(code="TOR", places="021117"):
    return f"EAS: ZCZC-WXR-{code}-{places}+0030-{datetime.now(UTC):%j%H%M}-KILN/NWS-\n"


def push(api, alert, path="alerts/"):
    body = json.dumps(alert) if isinstance(alert, dict) else alert
    response = api.post(path, body, content_type="application/octet-stream")
    assert response.status_code < 300, response.data
    return response.data["results"][0]
