"""The Recordings resource, and its audio."""

from notifications.sandbox.rest import shapes
from notifications.sandbox.rest.operations import PAGING, Request, not_found, operation
from notifications.sandbox.rest.shapes import Json


@operation("GET", "Recordings/{Sid}.json")
def fetch(request: Request) -> Json:
    return shapes.recording(request.network.account, request.find(request.network.recordings))


@operation("GET", "Recordings.json", f"CallSid ConferenceSid {PAGING}")
def listing(request: Request) -> Json:
    return request.page(
        "recordings",
        list(request.network.recordings.values()),
        shapes.recording,
        lambda audio: request.matches(CallSid=audio.call_sid, ConferenceSid=audio.conference_sid),
    )


@operation("DELETE", "Recordings/{Sid}.json")
def delete(request: Request) -> None:
    del request.network.recordings[request.find(request.network.recordings).sid]


@operation("GET", r"Recordings/{Sid:RE[0-9a-f]+}{format:(\.wav)?}")
def download(request: Request) -> bytes:
    recording = request.find(request.network.recordings)
    if recording.status != "completed":
        raise not_found(request.path)
    return recording.wav()


OPERATIONS = (fetch, listing, delete, download)
