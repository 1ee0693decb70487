import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from notifications.audio.recordings import store_recording
from notifications.models import Recording
from tests.support.factories import make_contact
from tests.support.outbox import to
from tests.support.sounds import tone

ID3 = b"ID3\x03\0\0\0\0\0\x14TIT2\0\0\0\x0a\0\0\0Evacuate!"


def upload(api, content, name="message.wav", **options):
    return api.post(
        "recordings/", {"file": SimpleUploadedFile(name, content)}, "multipart", **options
    )


@pytest.mark.parametrize(
    ("content", "name", "kind"),
    [
        (tone(2), "wrongly-named.mp3", "audio/wav"),
        (tone(2, subtype="ULAW"), "phone.raw", "audio/wav"),
        (tone(2, "WAVEX", "PCM_24", rate=48000, phases=(1, 1)), "studio.WAV", "audio/wav"),
        (tone(2, "MP3", rate=44100), "wrongly-named.wav", "audio/mpeg"),
        (ID3 + tone(2, "MP3", rate=44100), "tagged", "audio/mpeg"),
    ],
    ids=["wav", "mu-law", "stereo", "mp3", "tagged"],
)
def test_a_file_is_told_by_its_content_and_served_unchanged(api, client, content, name, kind):
    made = upload(api, content, name).json()

    assert (made["content_type"], made["seconds"]) == (kind, pytest.approx(2, abs=0.1))
    served = client.get(made["url"])
    assert b"".join(served.streaming_content) == content
    assert served["Content-Type"] == kind
    assert "immutable" in served["Cache-Control"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"Dear residents," * 20, "not WAV or MP3"),
        (tone()[:30], "damaged"),
        (tone(0), "no audio"),
        (tone(loudness=0.0005), "silent"),
        (tone(format="MP3", loudness=0), "silent"),
        (tone(phases=(1, -1)), "silent"),
        (tone(format="OGG"), "Ogg"),
        (tone(format="FLAC"), "FLAC"),
        (tone(format="AIFF"), "AIFF"),
        (b"\0\0\0\x20ftypM4A " + bytes(50), "M4A"),
        (b"\x1a\x45\xdf\xa3" + bytes(50), "WebM"),
        (tone(subtype="FLOAT"), "32 bit float"),
        (tone(310), "5 minutes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_a_call_could_not_play_is_refused_by_name(api, content, cause):
    response = upload(api, content)

    assert response.status_code == 400
    assert cause in response.json()["file"][0]
    assert not Recording.objects.exists()


@pytest.mark.parametrize("megabytes", [25.5, 27])
def test_a_file_over_the_size_limit_is_refused(api, megabytes):
    assert "25 MB" in upload(api, bytes(int(megabytes * 2**20))).json()["file"][0]


@pytest.mark.parametrize("rate", [8000, 16000, 22050, 48000])
def test_an_mp3_is_heard_whatever_its_rate(agency, rate):
    assert store_recording(agency, tone(20, "MP3", rate=rate)).seconds == 20


def test_a_file_cut_short_is_measured_by_what_it_holds(agency):
    assert store_recording(agency, tone(4)[:16044]).seconds == 1


def test_a_repeated_upload_with_one_key_is_stored_once(api):
    codes = [upload(api, tone(), headers={"Idempotency-Key": "a"}).status_code for _ in range(2)]

    assert (codes, Recording.objects.count()) == ([201, 200], 1)


def test_a_call_plays_a_recording_which_then_cannot_change(agency, desk, phones, browser_as):
    pk, officer = upload(desk.api, tone()).json()["id"], make_contact(agency)
    desk.send(to=to(officer), channels=["voice"], recording=pk)

    assert phones[officer].expect_call().answer().played[0] == tone()
    assert desk.api.put(f"recordings/{pk}/", {}, "multipart").status_code == 405
    assert desk.api.delete(f"recordings/{pk}/").status_code == 409
    for page in ("change", "delete"):
        posted = browser_as(agency).post(
            f"/admin/notifications/recording/{pk}/{page}/", {"post": 1}
        )
        assert posted.status_code == 403


def test_an_unused_recording_is_deleted_with_its_file(
    api, settings, django_capture_on_commit_callbacks
):
    pk = upload(api, tone()).json()["id"]
    assert list(settings.MEDIA_ROOT.rglob("*.wav"))

    with django_capture_on_commit_callbacks(execute=True):
        assert api.delete(f"recordings/{pk}/").status_code == 204
    assert not list(settings.MEDIA_ROOT.rglob("*.wav"))


def test_recordings_keep_to_their_agency_and_role(agency, other_agency, api_as, client):
    pk = store_recording(agency, tone()).pk

    assert api_as(other_agency).get("recordings/").json()["results"] == []
    assert upload(api_as(agency, "viewer"), tone()).status_code == 403
    assert client.get(f"/audio/{pk}/").status_code == 404


def test_admin_takes_an_upload_and_explains_a_refusal(agency, browser_as):
    browser, page = browser_as(agency, "dispatcher"), "/admin/notifications/recording/"

    refused = browser.post(f"{page}add/", {"upload": SimpleUploadedFile("a.wav", tone(0))})
    browser.post(f"{page}add/", {"upload": SimpleUploadedFile("Boil water.wav", tone(3))})

    assert "holds no audio" in refused.text
    stored = Recording.objects.get(agency=agency, name="Boil water.wav", seconds=3)
    assert stored.key in browser.get(f"{page}{stored.pk}/change/").text
