"""The links in an email. Each names one delivery, and is signed so that it cannot be forged."""

from django.conf import settings
from django.core import signing
from django.http import Http404
from django.shortcuts import get_object_or_404

from notifications.models import Delivery


def link(action: str, delivery_id: int) -> str:
    token = signing.Signer(salt=action, sep=".").sign(str(delivery_id))
    return f"{settings.PUBLIC_URL}/{action}/{token}/"


def linked_delivery(action: str, token: str) -> Delivery:
    try:
        pk = signing.Signer(salt=action, sep=".").unsign(token)
    except signing.BadSignature:
        raise Http404("This link is incomplete. Copy the whole of it from the email.") from None
    return get_object_or_404(Delivery.objects.select_related("notification__agency"), pk=pk)
