import re
from datetime import UTC, datetime, timedelta

import time_machine
from django.utils import timezone
from lxml import etree

from tests.support.eas import Activation
from warning.eas.models import Message

NAMES = {"c": "urn:oasis:names:tc:emergency:cap:1.2", "a": "http://www.w3.org/2005/Atom"}


class Cap:
    def __init__(self, response):
        self.root = etree.fromstring(response.content)

    def __getattr__(self, name):
        return self.root.findtext(f".//c:{name}", namespaces=NAMES)

    def values(self, name):
        return self.root.xpath("//*[c:valueName=$n]/c:value/text()", n=name, namespaces=NAMES)

    @property
    def reference(self):
        return f"{self.sender},{self.identifier},{self.sent}"


def cap_of(message):
    return Cap(message.get("cap.xml"))


def updated(message, text):
    return Activation(message.area, message.post("update", text=text).data["id"])


def feed(client):
    root = etree.fromstring(client.get("/cap/lima/").content)
    return [Cap(client.get(url)) for url in root.xpath("//a:entry/a:id/text()", namespaces=NAMES)]


def test_every_kind_of_document_is_valid_by_the_schema(quiet_lima, shared):
    schema = etree.XMLSchema(file=str(shared / "reference/CAP-v1.2.xsd"))
    first = quiet_lima.send(text="Gas & <fumes> ]]> at Café\x0b 😀")
    second = updated(first, "It is spreading.")
    others = [quiet_lima.send(mode="drill"), quiet_lima.send(event="RWT", text=None)]
    documents = [cap_of(message) for message in (first, second, *others)]
    second.post("cancel")

    for document in (*documents, cap_of(second)):
        assert schema.validate(document.root), schema.error_log
    assert documents[0].description == "Gas & <fumes> ]]> at Café 😀"


def test_an_alert_has_what_the_ipaws_profile_asks_for(quiet_lima):
    message = quiet_lima.send()
    cap = cap_of(message)

    assert (cap.status, cap.scope, cap.msgType, cap.code) == (
        "Actual",
        "Public",
        "Alert",
        "IPAWSv1.0",
    )
    assert (cap.values("SAME"), cap.values("EAS-ORG")) == (["HMW", "039003"], ["CIV"])
    assert (cap.sent, cap.expires) == (message.issued_at, message.expires_at)
    assert cap.values("EASText") == [message.script]
    assert cap.values("WEAHandling") == ["Imminent Threat"]
    assert cap.values("CMAMtext") == [
        "Hazardous Materials Warning for Allen County. Check local radio or TV."
    ]
    assert cap.values("CMAMlongtext")[0].endswith("Stay indoors.")


def test_wea_texts_fit_without_cutting_a_sentence_and_the_senders_own_are_kept(quiet_lima):
    text = "Leave south Lima now. " + "Do not use St. Johns Road unless police say so. " * 9
    ours = quiet_lima.send(text=text, locations=quiet_lima.agency.same_codes)
    own = cap_of(quiet_lima.send(wea_short="Chlorine leak. Stay in.", wea_long="Stay in."))

    assert (len(ours.wea_short) <= 90, len(ours.wea_long) <= 360) == (True, True)
    assert ours.wea_long.endswith("police say so. Check local radio or TV.")
    assert own.values("CMAMtext") + own.values("CMAMlongtext") == [
        "Chlorine leak. Stay in.",
        "Stay in.",
    ]


def test_updates_and_a_cancel_refer_to_all_that_went_before(quiet_lima, client):
    first = quiet_lima.send()
    second = updated(first, "It is spreading north.")
    third = updated(second, "It is spreading east.")
    caps = [cap_of(message) for message in (first, second, third)]
    assert [(cap.msgType, cap.description) for cap in feed(client)] == [
        ("Update", "It is spreading east.")
    ]

    third.post("cancel")

    assert caps[2].references.split() == [cap.reference for cap in caps[:2]]
    assert cap_of(third).references.split() == [cap.reference for cap in caps]
    assert [cap.msgType for cap in feed(client)] == ["Cancel"]
    assert Cap(third.get("cap.xml?original=true")).reference == caps[2].reference
    assert len({message.header for message in (first, second, third)}) == 3
    assert first.post("update", text="Again").status_code == 409
    assert third.get("audio.wav").status_code == 409


def test_the_public_feed_has_live_alerts_in_force_and_nothing_else(quiet_lima, client):
    live, drill = quiet_lima.send(), cap_of(quiet_lima.send(mode="drill"))
    quiet_lima.send(event="RWT")
    quiet_lima.send(quiet_lima.api_as(quiet_lima.agency, "dispatcher"))

    assert [cap.identifier for cap in feed(client)] == [cap_of(live).identifier]
    assert (drill.status, drill.scope, drill.values("SAME")[0]) == ("Exercise", "Restricted", "DMO")
    assert client.get(f"/cap/lima/{drill.identifier}.xml").status_code == 404
    with time_machine.travel(timezone.now() + timedelta(minutes=61)):
        assert feed(client) == []


def test_news_never_repeats_a_header_and_its_cap_gives_the_same_one(quiet_lima):
    with time_machine.travel(timezone.now(), tick=False):
        first, twin = quiet_lima.send(), quiet_lima.send()
        quiet_lima.send(notifier="ALLECOSO", text="A second leak, in north Lima.")
        first.post("update", text="It is spreading.")

    assert first.header == twin.header
    assert len({row.header[:-9] for row in Message.objects.all()}) == 3
    for row in Message.objects.all():
        sent, expires = (
            datetime.fromisoformat(re.search(f"<{name}>(.*)<", row.cap)[1])
            for name in ("sent", "expires")
        )
        assert expires - sent == timedelta(hours=1)
        assert f"+0100-{sent.astimezone(UTC):%j%H%M}-" in row.header
