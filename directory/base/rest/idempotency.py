import hashlib
import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from directory.base.errors import Conflict
from directory.models import Agency, IdempotencyKey

ABANDONED = timedelta(minutes=10)


def once(agency: Agency, key: str, request: Request, act: Callable[[], Response]) -> Response:
    """Act the first time that a key is seen; afterwards give the first answer again."""
    fingerprint = _fingerprint(key, request)
    with transaction.atomic():
        # A twin request waits here, on the unique index, until this one commits.
        return _answer(agency, key, fingerprint, act)


def once_unlocked(
    agency: Agency, key: str, request: Request, act: Callable[[], Response]
) -> Response:
    """The same, outside any transaction, for an act that is safe to repeat after a crash."""
    fingerprint = _fingerprint(key, request)
    unanswered = IdempotencyKey.objects.filter(agency=agency, key=key, answer="")
    unanswered.filter(created_at__lt=timezone.now() - ABANDONED).delete()

    def act_or_free_the_key() -> Response:
        try:
            return act()
        except Exception:
            unanswered.delete()
            raise

    return _answer(agency, key, fingerprint, act_or_free_the_key)


def _answer(agency: Agency, key: str, fingerprint: str, act: Callable[[], Response]) -> Response:
    row, new = IdempotencyKey.objects.get_or_create(
        agency=agency, key=key, defaults={"fingerprint": fingerprint}
    )
    if not new:
        if row.fingerprint != fingerprint:
            raise Conflict("This Idempotency-Key was already used for a different request.")
        if not row.answer:
            raise Conflict("The first request with this Idempotency-Key is not done. Ask again.")
        return Response(json.loads(row.answer))
    response = act()
    stored = IdempotencyKey.objects.filter(pk=row.pk)
    if response.status_code < 300:
        stored.update(answer=json.dumps(response.data, cls=JSONEncoder))
    else:
        stored.delete()
    return response


def _fingerprint(key: str, request: Request) -> str:
    if len(key) > 255 or not key.isprintable():
        raise ValidationError({"Idempotency-Key": "Use at most 255 printable characters."})
    body = json.dumps(request.data, sort_keys=True, default=_digest)
    # Keyed, since a body may hold a code word that a plain hash would give away to guessing.
    text = f"{request.get_full_path()} {body}"
    return salted_hmac("idempotency", text, algorithm="sha256").hexdigest()


def _digest(value: Any) -> str:
    if not isinstance(value, File):
        return repr(value)
    digest = hashlib.sha256()
    for chunk in value.chunks():
        digest.update(chunk)
    value.seek(0)
    return digest.hexdigest()
