import csv
import io
import json

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.alerts import NORTH_KENTON, feature, header, push
from tests.support.eas import plain_voice, quiet_lima, small_plan  # noqa: F401
from warning.weather.alerts.alert import read_vtec
from warning.weather.alerts.readers import read_alerts

CAP = """<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1"><identifier>a</identifier>
<sent>2026-01-01T00:00:00-00:00</sent><status>Actual</status><msgType>Alert</msgType>
<info><event>Flood Watch</event><area><polygon>39,-85 39,-84 38,-84 39,-85</polygon>
<geocode><valueName>FIPS6</valueName><value>021117 021015</value></geocode></area></info></alert>"""


def test_every_real_sample_reads_as_its_index_says(shared):
    folder = shared / "samples/alerts"
    for row in csv.DictReader((folder / "INDEX.tsv").open(), delimiter="\t"):
        call_command("inspect_alert", folder / row["file"], stdout=(out := io.StringIO()))
        alert = json.loads(out.getvalue())[0]
        expected = [row[name].split(";")[0] for name in ("event", "status", "msgType")]
        assert [alert["event"], alert["status"], alert["msg_type"]] == expected, row["file"]
        assert ";".join(alert["same"]) == row["same_locations"], row["file"]
        assert alert["polygons"] == (row["has_polygon"] == "yes"), row["file"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_format_reads_however_it_was_saved(encoding):
    texts = (CAP, json.dumps(feature()), header())
    cap, geojson, same = (read_alerts(text.encode(encoding))[0] for text in texts)
    assert cap.infos[0].same == ["021117", "021015"]
    assert cap.infos[0].polygons[0].bounds == (-85, 38, -84, 39)
    assert geojson.event == same.event == "Tornado Warning"


@pytest.mark.parametrize("space", ["\xa0", "\n   "])
def test_any_space_in_the_name_of_an_event_is_a_space(space):
    assert read_alerts(CAP.replace("Flood ", f"Flood{space}").encode())[0].event == "Flood Watch"


def test_one_malformed_alert_does_not_hide_the_rest(api):
    features = [feature(sent="yesterday"), 7, feature()]
    answer = api.post("alerts/", {"features": features}).data
    assert len(answer["results"]) == 1
    assert "sent is not a time" in answer["errors"][0]


@pytest.mark.parametrize(
    "body",
    [f'<!DOCTYPE alert [<!ENTITY x "y">]>{CAP}', "<html/>", "hello", "ZCZC-WXR-TOR", "{", " "],
)
def test_what_is_not_an_alert_is_refused_by_name(api, body):
    response = api.post("alerts/", body, content_type="text/plain")
    assert (response.status_code, list(response.data)) == (400, ["body"])


def test_a_garbled_copy_of_a_header_is_outvoted():
    watch, warning = header("TOA"), header("TOR")
    alert, fault = read_alerts((watch + warning + watch).encode())
    assert (alert.event, "other two copies" in fault.message) == ("Tornado Watch", True)
    assert [one.event for one in read_alerts((watch * 3 + warning * 3).encode())] == [
        "Tornado Watch",
        "Tornado Warning",
    ]


def test_a_code_that_is_not_in_the_rule_still_has_a_level():
    infos = [read_alerts(header(code).encode())[0].infos[0] for code in ("SQW", "XYW", "NAT")]
    assert [info.level for info in infos] == ["warning", "warning", "other"]
    assert infos[2].is_test


def test_our_own_cap_is_read_and_cancelled_and_a_drill_never_acts(quiet_lima):  # noqa: F811
    def hear(message):
        return push(quiet_lima.api, message.get("cap.xml").content)

    message = quiet_lima.send()
    (alert,) = read_alerts(message.get("cap.xml").content)
    assert (alert.infos[0].code, alert.infos[0].same) == ("HMW", ["039003"])
    assert hear(message)["why"] == "It is new."
    assert hear(quiet_lima.send(mode="drill"))["why"] == "It is a test or an exercise."

    message.post("cancel")

    assert hear(message)["why"] == "It was cancelled."


seeded = settings(derandomize=True, deadline=None)
WHOLE = feature(
    area=NORTH_KENTON,
    id="a",
    sent="2026-01-01T00:00:00Z",
    expires="2026-01-01T01:00:00Z",
    ends=None,
    eventCode={"SAME": ["TOR"]},
    references=[{"identifier": "b"}],
)
TEXTS = [
    CAP,
    CAP.replace("<geocode>", "<circle>39,-84 2.5</circle><geocode>"),
    json.dumps(WHOLE),
    "ZCZC-WXR-TOR-021117+0030-3661200-KILN/NWS-\n" * 3,
]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=5)
        | st.dictionaries(st.sampled_from(["SAME", "VTEC", "type"]), inner)
    ),
)


def is_read_or_refused(data):
    try:
        found = read_alerts(data)
    except ValidationError as error:
        found = [error]
    for one in found:
        if isinstance(one, ValidationError):
            assert one.messages[0]
            continue
        assert one.as_json()["id"] and one.sent.tzinfo
        for info in one.infos:
            assert info.level and isinstance(info.is_test, bool) and isinstance(info.threat, str)
            assert all(shape.is_valid and shape.area for shape in info.polygons)


@seeded
@given(st.sampled_from(TEXTS), st.data())
def test_damage_never_crashes_a_reader(text, data):
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(
        st.text('0123456789-+,."[]{}<>/eZ ', max_size=6).map(str.encode) | st.binary(max_size=3)
    )
    end = start + data.draw(st.integers(0, 6))
    is_read_or_refused(text[:start].encode() + patch + text[end:].encode())


@seeded
@given(st.sampled_from([*WHOLE["properties"], "geometry", "coordinates"]), JSON)
def test_any_value_in_a_feature_is_read_or_refused(name, value):
    changed = WHOLE | {"properties": WHOLE["properties"] | {name: value}}
    shapes = {"geometry": value, "coordinates": {"type": "Polygon", "coordinates": value}}
    changed["geometry"] = shapes.get(name, NORTH_KENTON)
    is_read_or_refused(json.dumps(changed).encode())


@seeded
@given(st.from_regex(r"-[A-Z]{3}-[0-9]{6}\+[0-9]{4}-[0-9]{7}-", fullmatch=True))
def test_any_digits_in_a_header_are_read_or_refused(middle):
    is_read_or_refused(f"ZCZC-WXR{middle}KILN/NWS-".encode())


@seeded
@given(
    st.from_regex(
        r"/O\.NEW\.KILN\.TO\.W\.0001\.[0-9]{6}T[0-9]{4}Z-[0-9]{6}T[0-9]{4}Z/", fullmatch=True
    )
)
def test_any_vtec_times_can_be_read(text):
    assert read_vtec(text)[0].key == "KILN.TO.W.0001"
