import ipaddress

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str:
    """Anyone can write X-Forwarded-For, so only what our own proxies appended is believed."""
    forwarded = [part.strip() for part in request.headers.get("X-Forwarded-For", "").split(",")]
    chain = [*filter(None, forwarded), request.META.get("REMOTE_ADDR", "")]
    try:
        return str(ipaddress.ip_address(chain[max(0, len(chain) - 1 - settings.TRUSTED_PROXIES)]))
    except ValueError:
        return str(chain[-1])
