"""The database, the broker and the files."""

import hashlib
import os
import tempfile
from pathlib import Path
from typing import Any

from warning.site.settings.environment import HOME, env

WARNINGPOINT_HOME = HOME
MEDIA_ROOT = HOME / "files"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_database: dict[str, Any] = env.db_url_config(
    env.str("DATABASE_URL", "") or f"sqlite:///{HOME / 'warningpoint.sqlite3'}"
)
if "sqlite" in _database["ENGINE"]:
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # Without the rest, a host that is cut off would wait a quarter of an hour for each answer.
    _patience = {"connect_timeout": 3, "tcp_user_timeout": 10_000, "keepalives_idle": 5}
    _database["OPTIONS"] = _patience | {"keepalives_interval": 2} | _database.get("OPTIONS", {})
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
# See directory.base.locks. A host that is cut off may hold a lock and be next in line for it twice
# more, so a page can have to outwait "brief" three times.
IDLE_TRANSACTION_SECONDS = {"brief": 1.5, "long": 15, "any": 60}

BROKER_SOCKET = HOME / "broker.sock"
if len(os.fsencode(BROKER_SOCKET)) > 100:  # The kernel's limit on a socket's path is about 104.
    _name = hashlib.sha256(os.fsencode(HOME)).hexdigest()[:16]
    BROKER_SOCKET = Path(tempfile.gettempdir()) / f"warningpoint-{_name}" / "broker.sock"
REDIS_URL = env.str("REDIS_URL", "")
BROKER_URL = REDIS_URL or f"redis+socket://{BROKER_SOCKET}"
