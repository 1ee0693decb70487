"""The main job: page the on-call official, escalate on silence, and hear the reply."""

from warning.demo.stage import Stage, WentWrong

AGENCY = "kenton"
WAIT_SECONDS = 3


def play(stage: Stage) -> None:
    desk = stage.desks[AGENCY]
    facility = desk.get("facilities/camco-chemical/")
    on_call = desk.get("schedules/kchsem/on-call/")
    official, backup = on_call["contacts"][0], on_call["backup"][0]
    first, second = stage.phone_of(official["id"]), stage.phone_of(backup["id"])
    stage.say(f"All invented. On call: {official['name']}. Backup: {backup['name']}.")

    page = desk.post(
        "notifications/",
        {
            "mode": "live",
            "text": f"Hazardous Materials Incident at {facility['name']} (EHS facility), "
            f"{facility['address']}, {facility['city']}",
            "channels": ["sms"],
            "to": {"on_call": ["kchsem"]},
            "ack": {
                "within": WAIT_SECONDS,
                "then": [
                    {"to": {"backup": ["kchsem"]}, "channels": ["voice", "sms"], "within": 60}
                ],
            },
        },
    )
    text = stage.until("the official's text", lambda: first.texts)[-1]
    stage.say(f"The official is texted: {' '.join(text.body.split())}")
    stage.say(f"They stay silent. The demo waits {WAIT_SECONDS} seconds; the plan's policy, 300.")

    stage.until("the backup's call and text", lambda: second.calls and second.texts)
    reply = f"Ack {page['code']}, on my way"
    stage.say(f"The backup is called and texted, and replies: {reply}")
    second.send(reply)
    text = stage.until("the confirmation", lambda: second.texts[1:])[-1]
    stage.say(f"We confirm: {text.body}\n\nTimeline:")
    stage.show_timeline(desk, page["id"])

    page = desk.get(f"notifications/{page['id']}/")
    if page["state"] != "acknowledged" or page["acknowledged_by"]["id"] != backup["id"]:
        raise WentWrong(f"The page is {page['state']}, and not with the backup.")
