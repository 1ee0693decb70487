"""Opening a bridge. Its calls and messages commit with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel, Contact, Group, Membership, Role
from notifications.bridge.activation import credentials
from notifications.bridge.activation.statements import MAX_TEXT, stop_paging
from notifications.bridge.flow import dialing, notices, stages
from notifications.bridge.flow.reading import SLOWEST
from notifications.bridge.flow.roll import why_unusable
from notifications.bridge.models import Bridge, Leg, Line, Network, Stage, Statement
from notifications.bridge.models.bridge import UNFINISHED
from notifications.bridge.models.leg import ON_THE_LINE
from notifications.channels.routes import is_configured, settings_for
from notifications.models import Mode
from notifications.models.content import fill

MAX_LINES = 100
MESSAGE_TIME, MEETING_TIME = timedelta(minutes=15), timedelta(hours=2)
# How long lines have to move from a superseded room before they are called instead.
_MOVING_TIME = timedelta(seconds=10)


@dataclass
class Message:
    mode: str
    official: Contact
    text: str = ""
    statement: Statement | None = None
    # At whose request, if not the official's own organization's.
    authority: str = ""


def activate(network: Network, message: Message, code_word: str, by: Membership) -> Bridge:
    """Raises gate.Refused, having recorded the try."""
    by.require(Role.DISPATCHER)
    if not (message.text.strip() or message.statement):
        raise ValidationError({"text": "Give the statement, to be read if the official cannot."})
    credentials.check_code_word(network, message.official, code_word, f"user {by}")
    return open_network(network, message, str(by))


@transaction.atomic
def open_network(network: Network, message: Message, by: str, call_id: str = "") -> Bridge:
    """For an official who is already proven. `call_id` is their call, if they phoned in."""
    Network.objects.select_for_update(no_key=True).get(pk=network.pk)
    if call_id and (same := network.bridges.filter(call_id=call_id).first()):
        return same
    official, now = message.official, timezone.now()
    stations = list(network.stations().exclude(pk=official.pk))
    text = _text_of(message, network)
    drafted = len(message.statement.text) if message.statement else 0
    _check(message.mode, text, stations, "network", MAX_TEXT + drafted)
    office = official.organization or network.agency.name
    values = {"official": str(official), "agency": office, "authority": message.authority or office}
    earlier = _earlier(network, message.mode)
    starts_by = now + timedelta(seconds=network.start_within)
    bridge = Bridge.objects.create(
        agency=network.agency,
        mode=message.mode,
        state=Stage.GATHERING,
        name=network.name,
        network=network,
        text=text,
        statement=message.statement,
        script=fill(network.script, values),
        origin=f"{official}, of {office}",
        activated_by=by,
        call_id=call_id,
        supersedes=earlier if earlier and earlier.mode == message.mode else None,
        starts_by=starts_by,
        ends_by=starts_by
        + MESSAGE_TIME
        + timedelta(seconds=max(0, len(text) - MAX_TEXT) / SLOWEST),
    )
    _add_legs(bridge, official, stations)
    if call_id:
        bridge.legs.filter(is_official=True).update(dial_at=now + _MOVING_TIME)
    if message.statement:
        stop_paging([message.statement], f"{official} has activated the network.")
    if earlier:
        _supersede(earlier, bridge)
    dialing.dial_due(bridge)
    notices.send_script(bridge)
    notices.tell_wire_services(bridge)
    return bridge


@transaction.atomic
def bridge_group(
    group: Group, mode: str, text: str, by: Membership, official: Contact | None = None
) -> Bridge:
    """A call on which everyone may speak, such as an EOC's. `text` says what it is about."""
    by.require(Role.DISPATCHER)
    people = group.contacts.filter(active=True).order_by("pk")
    if people.filter(kind=Contact.Kind.RESIDENT).exists():
        raise ValidationError({"group": f"{group} has residents, who are reached by call-out."})
    if official and official.kind == Contact.Kind.RESIDENT:
        raise ValidationError({"official": f"{official} is a resident."})
    if network := Network.objects.filter(members=group).first():
        raise ValidationError({"group": f"This is the network {network.slug}: name it instead."})
    if not text.strip():
        raise ValidationError({"text": "Say what the call is about."})
    members = list(people.exclude(pk=official.pk if official else 0)[: MAX_LINES + 1])
    _check(mode, text, members, "group")
    bridge = Bridge.objects.create(
        agency=group.agency,
        mode=mode,
        state=Stage.LIVE,
        name=group.name,
        group=group,
        two_way=True,
        text=text,
        origin=str(official or group.agency),
        activated_by=str(by),
        ends_by=timezone.now() + MEETING_TIME,
    )
    _add_legs(bridge, official, members)
    dialing.dial_due(bridge)
    return bridge


def _text_of(message: Message, network: Network) -> str:
    if (statement := message.statement) is None:
        return message.text.strip()
    if statement.network_id != network.pk or statement.mode != message.mode:
        raise ValidationError(
            {"statement": f"It was drafted as {statement.mode}, for {statement.network}."}
        )
    if statement.expires_at <= timezone.now():
        raise Conflict("That statement has expired, or has been replaced or withdrawn.")
    return message.text.strip() or statement.text


def _check(
    mode: str, text: str, lines: Sequence[Contact], field: str, limit: int = MAX_TEXT
) -> None:
    if mode not in Mode.values:
        raise ValidationError({"mode": "Say whether this is live or a drill."})
    if len(text) > limit:
        raise ValidationError({"text": f"It has {len(text):,} characters; the limit is {limit:,}."})
    if not is_configured(Channel.VOICE):
        raise ValidationError(
            {field: f"No provider is set up for calls: set {settings_for('voice')}."}
        )
    if len(lines) > MAX_LINES:
        raise ValidationError({field: f"A bridge can have at most {MAX_LINES} lines."})
    if all(why_unusable(contact.pk) for contact in lines):
        raise ValidationError({field: f"Nobody in this {field} has a confirmed voice number."})


def _earlier(network: Network, mode: str) -> Bridge | None:
    """The activation that this one replaces: one under way, or else a recent one that stands."""
    if running := network.bridges.filter(state__in=UNFINISHED).last():
        if mode == Mode.DRILL and not running.is_drill:
            raise Conflict(f"{running} is live and under way, so a drill must wait.")
        return running
    since = timezone.now() - stages.STANDS_FOR
    recent = network.bridges.filter(mode=mode, created_at__gt=since, state=Stage.COMPLETED)
    return recent.last()


def _add_legs(bridge: Bridge, official: Contact | None, lines: Sequence[Contact]) -> None:
    bridge.record("activated", f"{bridge.mode.upper()}, for {bridge.origin}.", bridge.activated_by)
    Leg.objects.bulk_create(
        Leg(
            bridge=bridge,
            contact=contact,
            name=str(contact),
            is_official=contact is official,
            dial_at=bridge.created_at,
        )
        for contact in filter(None, [official, *lines])
    )


def _supersede(earlier: Bridge, bridge: Bridge) -> None:
    earlier.lock()
    # Their phones are busy with the old room, from which they are moved across when it closes.
    held = earlier.legs.filter(state__in=ON_THE_LINE).exclude(state=Line.LISTENING)
    moving = bridge.legs.filter(contact__in=held.values("contact"))
    moving.update(dial_at=timezone.now() + _MOVING_TIME)
    stages.close(earlier, Stage.SUPERSEDED, f"Replaced by {bridge}.", bridge.activated_by)
