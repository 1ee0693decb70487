"""One-time codes. Nothing here looks at who is registered, so nothing here can reveal it."""

import secrets
from datetime import timedelta

import phonenumbers
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from directory.base.pacing import delete_in_turns
from directory.formats.addresses import read_address
from directory.models import Agency, Channel
from notifications.channels.routes import is_configured
from notifications.content.segments import count_segments, plain
from notifications.content.wording import spelled
from notifications.flow.direct import send_direct
from notifications.models import Mark, Notification
from warning.public import leaving
from warning.public.models import Code, Consent
from warning.public.words import WORDS, Refusal

LIFE = timedelta(minutes=10)
MAX_TRIES = 5
PER_ADDRESS_AN_HOUR, PER_ADDRESS_A_DAY, PER_CLIENT_AN_HOUR = 3, 8, 10


def _digest(digits: str) -> str:
    return salted_hmac("signup", digits, algorithm="sha256").hexdigest()


def read_destination(typed: str, how: str) -> tuple[str, str]:
    channel = Channel.EMAIL if "@" in typed else Channel.VOICE if how == "voice" else Channel.SMS
    try:
        address, extension = read_address(channel, typed[:254])
    except ValidationError:
        raise Refusal("bad_address") from None
    if channel != Channel.EMAIL:
        # +1 also reaches the Caribbean, where such calls are a way to run up a bill.
        number = phonenumbers.parse(address)
        premium = phonenumbers.number_type(number) == phonenumbers.PhoneNumberType.PREMIUM_RATE
        allowed = phonenumbers.region_code_for_number(number) in settings.SIGNUP_COUNTRIES
        if premium or extension or not allowed:
            raise Refusal("bad_country")
    if not is_configured(channel):
        raise Refusal("no_channel")
    return channel, address


def _text(agency: Agency, channel: str, digits: str, language: str) -> str:
    names = ["code_text", "short_code_text"] if channel == Channel.SMS else ["your_code"]
    shown = spelled(digits) if channel == Channel.VOICE else digits
    texts = [WORDS[language][name].format(agency=agency, code=shown) for name in names]
    # The fuller wording, unless a long name would make it cost another segment.
    return min(texts, key=lambda text: count_segments(plain(text)))


@transaction.atomic
def send_code(
    agency: Agency,
    typed: str,
    how: str,
    client: str,
    language: str,
    agreed: dict[str, str] | None = None,
) -> Code:
    """`agreed` has each channel's wording. Without it, they agree to the code's channel alone."""
    if agreed and how not in agreed:
        how = next(iter(agreed))
    channel, address = read_destination(typed, how)
    Mark.put("signup")  # Its row's lock makes the limits hold across processes.
    today = Code.objects.filter(created_at__gt=timezone.now() - timedelta(days=1))
    this_hour = today.filter(created_at__gt=timezone.now() - timedelta(hours=1))
    if (
        this_hour.filter(address=address).count() >= PER_ADDRESS_AN_HOUR
        or today.filter(address=address).count() >= PER_ADDRESS_A_DAY
        or this_hour.filter(client=client).count() >= PER_CLIENT_AN_HOUR
        or this_hour.count() >= settings.SIGNUP_CODES_PER_HOUR
    ):
        raise Refusal("too_many")
    digits = f"{secrets.randbelow(10**6):06}"
    text = _text(agency, channel, digits, language)
    message = send_direct(
        agency, channel, address, text, language=language, expires_in=LIFE.seconds
    )
    return Code.objects.create(
        agency=agency,
        channel=channel,
        address=address,
        client=client,
        digest=_digest(digits),
        agreed=agreed or {},
        message=message,
        lifted=leaving.lift(agency, address),
    )


def use_code(agency: Agency, pk: int, typed: str) -> Code:
    fresh = Code.objects.filter(agency=agency, pk=pk, created_at__gt=timezone.now() - LIFE)
    # Counted before it is compared, so that tries made at once cannot exceed the limit.
    if fresh.filter(tries__lt=MAX_TRIES).update(tries=F("tries") + 1):
        code = fresh.get()
        right = constant_time_compare(code.digest, _digest("".join(typed.split())))
        if right and fresh.exclude(digest="").update(digest=""):
            return code
    raise Refusal("bad_code")


def restore_opt_outs() -> None:
    """Anyone can ask for a code, so a deleted resident is back only on channels they chose."""
    since = timezone.now() - LIFE
    for code in Code.objects.filter(lifted=True, created_at__lte=since):
        same = {"agency": code.agency, "address": code.address}
        with transaction.atomic():
            Mark.put("signup")
            if Code.objects.filter(created_at__gt=since, **same).exists():
                continue
            held = Consent.objects.filter(contact__points__address=code.address, **same)
            chosen = held.values_list("contact__points__channel", flat=True)
            leaving.bar(code.agency, code.address, sparing=set(chosen))
            Code.objects.filter(pk=code.pk).update(lifted=False)


def forget_old_codes() -> None:
    old = Code.objects.filter(lifted=False, created_at__lt=timezone.now() - timedelta(days=1))
    delete_in_turns(Notification.objects.filter(pk__in=old.values("message")))
    delete_in_turns(old)
