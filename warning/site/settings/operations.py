"""Backups, retention and monitoring."""

from django.core.exceptions import ImproperlyConfigured

from warning.site.settings import environment
from warning.site.settings.environment import env, url, whole_number

BACKUP_DIR = env.str("BACKUP_DIR", "")
BACKUP_KEEP = whole_number("BACKUP_KEEP", 14, 1)
# A backup carries the generated key, and a restore puts it back.
SECRET_KEY_PATH = environment.SECRET_KEY_PATH

RETENTION_DAYS = whole_number("RETENTION_DAYS", 0)
# Late replies and unsubscribe links need the records for this long.
if RETENTION_DAYS and RETENTION_DAYS < 30:
    raise ImproperlyConfigured("RETENTION_DAYS must be at least 30, or 0 to keep everything.")

METRICS_TOKEN = env.str("METRICS_TOKEN", "")
HEARTBEAT_URL = url("HEARTBEAT_URL")
