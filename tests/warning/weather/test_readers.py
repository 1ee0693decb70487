import csv
import io
import json
from contextlib import suppress

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st

from tests.support.alerts import feature, header
from warning.weather.alert import Alert, read_vtec
from warning.weather.readers import read_alerts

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


@given(st.sampled_from([CAP, json.dumps(feature()), header()]), st.data())
def test_damage_never_crashes_a_reader(text, data):
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text('0123456789-+,."[]{}<>/eZ', max_size=6))
    with suppress(ValidationError):
        for one in read_alerts((text[:start] + patch + text[start + len(patch) :]).encode()):
            assert isinstance(one, ValidationError) or isinstance(one.as_json()["polygons"], int)
            assert isinstance(one, Alert | ValidationError)


@given(
    st.from_regex(
        r"/O\.NEW\.KILN\.TO\.W\.0001\.[0-9]{6}T[0-9]{4}Z-[0-9]{6}T[0-9]{4}Z/", fullmatch=True
    )
)
def test_any_vtec_times_can_be_read(text):
    assert read_vtec(text)[0].key == "KILN.TO.W.0001"
