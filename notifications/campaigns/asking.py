"""Sending a campaign, a small batch at a time and behind everything else."""

from collections import Counter, defaultdict
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from directory.base.errors import Conflict
from directory.base.turns import in_turn
from directory.models import Channel, Contact, Group, Membership, Point, Role
from notifications.audience.people import Line, Person
from notifications.audience.recipients import add_recipients
from notifications.audience.routing import Router
from notifications.campaigns.answers import PURPOSE, confirm_points
from notifications.campaigns.models import Campaign, Question
from notifications.campaigns.words import SUBJECT, WORDS
from notifications.channels.routes import is_configured, settings_for
from notifications.flow import lifecycle
from notifications.models import Kind, Mode, Notification, Priority, State

BATCH = 250
LIFETIME = timedelta(days=7)
# Local hours in which a batch may start to call or text residents.
WAKING_HOURS = range(9, 20)


def check(group: Group, channels: list[str]) -> None:
    if not channels or set(channels) - set(Channel.values):
        raise ValidationError({"channels": "Choose from sms, voice and email."})
    for channel in channels:
        if not is_configured(channel):
            reason = f"No provider is set up for {channel}: set {settings_for(channel)}."
            raise ValidationError({"channels": reason})
    if not group.contacts.filter(active=True).exists():
        raise ValidationError({"group": f"{group} has no active members."})
    for running in Campaign.objects.filter(group=group).exclude(state=Campaign.State.CANCELLED):
        busy = running.state == Campaign.State.ASKING or _unfinished(running).exists()
        if busy and set(running.channels) & set(channels):
            raise ValidationError({"group": f"Campaign {running.pk} is still asking {group}."})


def start(
    by: Membership, group: Group, channels: list[str], include_unconfirmed: bool = False
) -> Campaign:
    by.require(Role.ADMIN)
    with transaction.atomic():
        # The lock makes a second click wait, and then be refused.
        if not Group.objects.select_for_update(no_key=True).filter(pk=group.pk, agency=by.agency):
            raise ValidationError({"group": "There is no such group."})
        check(group, channels)
        campaign = Campaign.objects.create(
            agency=by.agency,
            group=group,
            channels=list(dict.fromkeys(channels)),
            include_unconfirmed=include_unconfirmed,
            created_by=by.user,
        )
    advance(campaign)
    campaign.refresh_from_db()
    return campaign


@transaction.atomic
def cancel(campaign: Campaign, by: Membership) -> None:
    by.require(Role.ADMIN)
    campaign.refresh_from_db(from_queryset=Campaign.objects.select_for_update(no_key=True))
    unfinished = list(_unfinished(campaign))
    if campaign.state == Campaign.State.ASKED and not unfinished:
        raise Conflict("Everyone has already been asked.")
    campaign.state = Campaign.State.CANCELLED
    campaign.save(update_fields=["state"])
    for notification in unfinished:
        lifecycle.cancel(notification, by)


def _unfinished(campaign: Campaign) -> QuerySet[Notification]:
    return Notification.objects.filter(reference=f"campaign:{campaign.pk}", state=State.ACTIVE)


def held_because(campaign: Campaign) -> str:
    """Why the next batch must wait, if it must."""
    if campaign.state != Campaign.State.ASKING:
        return ""
    sending = Notification.objects.filter(state=State.ACTIVE, kind=Kind.CALLOUT)
    # Every agency shares the carrier, and a call of ours would hold one of its lines.
    if sending.filter(priority__lte=Priority.ALL_CLEAR).exists():
        return "An emergency call-out is being sent."
    residents = Contact.objects.filter(groups=campaign.group_id or 0, kind=Contact.Kind.RESIDENT)
    night = timezone.localtime(timezone=campaign.agency.zone).hour not in WAKING_HOURS
    if night and campaign.channels != [Channel.EMAIL] and residents.exists():
        return "Residents are called and texted only between 09:00 and 20:00."
    return "The last batch is still being sent." if _unfinished(campaign).exists() else ""


def advance_all() -> None:
    for campaign in Campaign.objects.filter(state=Campaign.State.ASKING):
        if not held_because(campaign):
            advance(campaign)


def advance(campaign: Campaign) -> None:
    row = Campaign.objects.filter(pk=campaign.pk)
    campaign = row.get()
    if campaign.state != Campaign.State.ASKING or held_because(campaign):
        return
    members = Contact.objects.filter(groups=campaign.group_id or 0, active=True).order_by("pk")
    batch = list(members.filter(pk__gt=campaign.asked_up_to)[: BATCH + 1])
    questions = _questions(campaign, batch[:BATCH])
    unchanged = row.filter(state=campaign.state, asked_up_to=campaign.asked_up_to)
    with in_turn():
        if not unchanged.select_for_update(no_key=True):
            return
        if len(batch) <= BATCH:
            campaign.state = Campaign.State.ASKED
        if batch:
            campaign.asked_up_to = batch[:BATCH][-1].pk
            _ask(campaign, questions)
        campaign.save()


def _questions(campaign: Campaign, contacts: list[Contact]) -> list[Question]:
    points = Point.objects.filter(contact__in=contacts, channel__in=campaign.channels)
    blocked = set(points.opted_out().values_list("pk", flat=True))
    theirs = defaultdict(list)
    for point in points:
        theirs[point.contact_id].append(point)
    questions = []
    for contact in contacts:
        for point in theirs[contact.pk] or [Point(channel=campaign.channels[0])]:
            note = "Opted out." if point.pk in blocked else _why_not(campaign, contact, point)
            questions.append(
                Question(
                    campaign=campaign,
                    contact=contact,
                    channel=point.channel,
                    address=point.address,
                    extension=point.extension,
                    state=Question.State.SKIPPED if note else Question.State.WAITING,
                    note=note,
                )
            )
    return questions


def _why_not(campaign: Campaign, contact: Contact, point: Point) -> str:
    if not point.address:
        return "Has no number or address on the chosen channels."
    if point.problem == Point.Problem.MALFORMED:
        return "Not a whole number or address."
    if not point.confirmed and not campaign.include_unconfirmed:
        return "Unconfirmed, and the campaign does not include such points."
    if contact.kind == Contact.Kind.RESIDENT and not contact.routine_opt_in:
        return "Takes emergency messages only."
    return ""


def _line(question: Question) -> Line:
    return question.channel, question.address, question.extension


def _ask(campaign: Campaign, questions: list[Question]) -> None:
    """A notification stops at a person's first confirmation, so each holds one point of theirs."""
    waiting = [one for one in questions if one.state == Question.State.WAITING]
    # By address alone, or SQLite would read all the campaign's questions.
    before = Question.objects.filter(address__in=[one.address for one in waiting])
    first = {_line(q): q for q in before if q.campaign_id == campaign.pk and q.notification_id}
    turns: Counter[tuple[int, str]] = Counter()
    rounds = defaultdict(list)
    for one in waiting:
        if first.setdefault(_line(one), one) is one:
            turns[one.contact_id, one.channel] += 1
            rounds[one.channel, turns[one.contact_id, one.channel]].append(one)
    for (channel, _), some in rounds.items():
        _send(campaign, channel, some)
    # A shared line is asked once, and its answer stands for all who have it.
    for one in waiting:
        for name in ("notification_id", "state", "note", "answered_at"):
            setattr(one, name, getattr(first[_line(one)], name))
    Question.objects.bulk_create(questions)
    confirm_points([one for one in waiting if one.state == Question.State.CONFIRMED])


def _send(campaign: Campaign, channel: str, questions: list[Question]) -> None:
    notification = Notification.objects.create(
        agency=campaign.agency,
        mode=Mode.LIVE,
        kind=Kind.CALLOUT,  # For the bulk lane, where it ranks below every other message.
        category=Notification.Category.ROUTINE,
        priority=Priority.ROUTINE + 10,
        state=State.SCHEDULED,
        purpose=PURPOSE,
        reference=f"campaign:{campaign.pk}",
        subject=SUBJECT,
        text=WORDS["en"][channel],
        translations={"es": WORDS["es"][channel]},
        channels=[channel],
        created_by=campaign.created_by,
        expires_at=timezone.now() + LIFETIME,
    )
    notification.record("created", f"Part of {campaign}.", campaign.created_by)
    people = [
        Person(one.contact_id, str(one.contact), one.contact.language, points=[_line(one)])
        for one in questions
    ]
    add_recipients(notification, [people], Router([channel], opted_out=()))
    lifecycle.release(notification)
    for one in questions:
        one.notification = notification
