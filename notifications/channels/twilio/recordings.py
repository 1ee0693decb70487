"""Downloading a recording that Twilio holds."""

from collections.abc import Iterator

import requests
from django.core.exceptions import ValidationError

from notifications.channels.provider import ProviderError
from notifications.channels.twilio.accounts import account_with


def download(account_sid: str, recording_sid: str) -> Iterator[bytes]:
    """Raises ProviderError if a later try may succeed, and ValidationError if none can."""
    if not (account := account_with(account_sid)):
        raise ValidationError("The Twilio account that holds it is no longer set up.")
    base = account["api_url"] or "https://api.twilio.com"
    url = f"{base}/2010-04-01/Accounts/{account_sid}/Recordings/{recording_sid}"
    login = (account_sid, account["token"])
    try:
        with requests.get(url, auth=login, timeout=8, stream=True, allow_redirects=False) as answer:
            if answer.is_redirect:
                raise ValidationError("Twilio pointed to another address, which we do not follow.")
            if answer.status_code != 200:
                raise ProviderError(f"Twilio answered {answer.status_code}.")
            yield from answer.iter_content(16_384)
    except requests.RequestException as error:
        raise ProviderError("Twilio could not be reached.") from error
