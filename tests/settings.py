"""The real settings, in a scratch folder and deaf to the developer's own environment."""

import atexit
import os
import runpy
import shutil
import tempfile
from pathlib import Path

_guard = Path(__file__).parent / "support" / "guard"
runpy.run_path(str(_guard / "sitecustomize.py"))

_home = tempfile.mkdtemp(prefix="warningpoint-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
for _name in list(os.environ):
    if _name.upper().endswith("_PROXY") or _name.startswith(
        ("TWILIO_", "EMAIL_", "NWS_", "ANYMAIL")
    ):
        del os.environ[_name]
os.environ.update(
    WARNINGPOINT_HOME=_home,
    WARNINGPOINT_ENV_FILE=os.devnull,
    DATABASE_URL=os.environ.get("TEST_DATABASE_URL", ""),
    REDIS_URL="",
    PUBLIC_URL="http://127.0.0.1:8000",
    PYTHONPATH=os.pathsep.join([str(_guard), str(_guard.parents[2])]),
)

from warning.site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Each test is one transaction, and may wait in it.
IDLE_TRANSACTION_SECONDS = {"brief": 0, "long": 0, "any": 0}
WHITENOISE_AUTOREFRESH = True  # Or each test client would index every static file first.
if "sqlite" in DATABASES["default"]["ENGINE"]:  # noqa: F405
    # A file, as in production, so that tests with threads meet real locks.
    DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3"}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"  # noqa: F405
