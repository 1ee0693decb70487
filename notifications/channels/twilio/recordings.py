"""Downloading a recording that Twilio holds."""

from collections.abc import Iterator
from urllib.parse import urljoin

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
    try:
        with _open(url, (account_sid, account["token"])) as answer:
            if answer.is_redirect:
                raise ValidationError("Twilio pointed to another address, which we do not follow.")
            if answer.status_code != 200:
                raise ProviderError(f"Twilio answered {answer.status_code}.")
            yield from answer.iter_content(16_384)
    except (requests.RequestException, ValueError) as error:
        raise ProviderError("Twilio could not be reached.") from error


def _open(url: str, login: tuple[str, str] | None) -> requests.Response:
    answer = requests.get(url, auth=login, timeout=8, stream=True, allow_redirects=False)
    if login and answer.is_redirect:
        onward = urljoin(url, answer.headers["Location"])
        if onward.lower().startswith("https://"):
            answer.close()
            # One hop, to a signed address on a host that must not see our token.
            return _open(onward, None)
    return answer
