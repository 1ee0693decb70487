"""Backups, retention and monitoring."""

from django.core.exceptions import ImproperlyConfigured, ValidationError

from warning.operations.backups.keys import public_keys
from warning.site.settings import environment
from warning.site.settings.environment import env, url, whole_number


def _public_keys(name: str) -> list[str]:
    given = env.str(name, "").strip()
    try:
        return public_keys(given, name) if given else []
    except ValidationError as error:
        raise ImproperlyConfigured(error.message) from None


BACKUP_DIR = env.str("BACKUP_DIR", "")
BACKUP_KEEP = whole_number("BACKUP_KEEP", 14, 1)
BACKUP_PUBLIC_KEYS = _public_keys("BACKUP_PUBLIC_KEYS")
# A backup carries the generated key, and a restore puts it back.
SECRET_KEY_PATH = environment.SECRET_KEY_PATH

RETENTION_DAYS = whole_number("RETENTION_DAYS", 0)
# Late replies and unsubscribe links need the records for this long.
if RETENTION_DAYS and RETENTION_DAYS < 30:
    raise ImproperlyConfigured("RETENTION_DAYS must be at least 30, or 0 to keep everything.")

METRICS_TOKEN = env.str("METRICS_TOKEN", "")
HEARTBEAT_URL = url("HEARTBEAT_URL")
