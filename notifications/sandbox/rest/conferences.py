"""The Conferences and Participants resources."""

from notifications.sandbox.conferences import KICKED, Conference, Seat
from notifications.sandbox.rest import shapes
from notifications.sandbox.rest.operations import PAGING, Request, not_found, operation
from notifications.sandbox.rest.shapes import Json

_SEATS = "Conferences/{ConferenceSid}/Participants"
_SEAT = _SEATS + "/{CallSid}.json"


@operation("GET", "Conferences/{Sid}.json")
def fetch(request: Request) -> Json:
    return shapes.conference(request.network.account, request.find(request.network.conferences))


@operation("GET", "Conferences.json", f"FriendlyName Status {PAGING}")
def listing(request: Request) -> Json:
    return request.page(
        "conferences",
        list(request.network.conferences.values()),
        shapes.conference,
        lambda room: request.matches(FriendlyName=room.name, Status=room.status),
    )


@operation("POST", "Conferences/{Sid}.json", "Status AnnounceUrl AnnounceMethod")
def update(request: Request) -> Json:
    room = request.find(request.network.conferences)
    if room.status == "completed":
        raise not_found(request.path)
    if request.choice("Status", "completed"):
        room.end("conference-ended-via-api")
    else:
        _announce(request, room)
    return shapes.conference(request.network.account, room)


@operation("GET", f"{_SEATS}.json", f"Muted Hold {PAGING}")
def list_seats(request: Request) -> Json:
    muted, hold = request.flag("Muted"), request.flag("Hold")
    return request.page(
        "participants",
        request.find(request.network.conferences, "ConferenceSid").seats,
        shapes.participant,
        lambda seat: muted in (None, seat.muted) and hold in (None, seat.hold),
    )


@operation("GET", _SEAT)
def fetch_seat(request: Request) -> Json:
    return shapes.participant(request.network.account, _seat(request))


@operation("POST", _SEAT, "Muted Hold EndConferenceOnExit AnnounceUrl AnnounceMethod")
def update_seat(request: Request) -> Json:
    seat = _seat(request)
    muted, hold, ends = map(request.flag, ("Muted", "Hold", "EndConferenceOnExit"))
    _announce(request, seat.room, seat)
    if muted is not None and muted != seat.muted:
        seat.muted = muted
        seat.room.report("mute", f"participant-{'' if muted else 'un'}mute", **seat.fields())
    if hold is not None and hold != seat.hold:
        seat.hold = hold
        seat.room.report("hold", f"participant-{'' if hold else 'un'}hold", **seat.fields())
    if ends is not None and ends != seat.ends:
        seat.ends = ends
        seat.room.report("modify", "participant-modify", **seat.fields())
    return shapes.participant(request.network.account, seat)


@operation("DELETE", _SEAT)
def remove_seat(request: Request) -> None:
    _seat(request).leave(KICKED)


def _seat(request: Request) -> Seat:
    seats = request.find(request.network.conferences, "ConferenceSid").seats
    names = {name: seat for seat in seats for name in (seat.label, seat.call.sid) if name}
    return request.find(names, "CallSid")


def _announce(request: Request, room: Conference, seat: Seat | None = None) -> None:
    request.check_urls(21205, "AnnounceUrl")
    method = request.choice("AnnounceMethod", "GET", "POST") or "POST"
    if url := request.params.get("AnnounceUrl"):
        request.network.timers.start(room.announce(url, method, seat))


OPERATIONS = (fetch, listing, update, list_seats, fetch_seat, update_seat, remove_seat)
