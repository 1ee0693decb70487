"""The demo's environment: a scratch folder and the sandbox, and none of the user's settings."""

import argparse
import atexit
import os
import secrets
import shutil
import socket
import tempfile

OUR_NUMBER = "+18005550100"
_KEPT = ("PATH", "HOME", "LANG", "LC_", "TERM", "TMPDIR", "PYTHON", "LD_", "DYLD_", "LOG_LEVEL")


def free_port(preferred: int = 0) -> int:
    try:
        with socket.create_server(("127.0.0.1", preferred)) as probe:
            return int(probe.getsockname()[1])
    except OSError:
        return free_port()


def enter(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--port", type=int)
    parser.add_argument("--once", action="store_true")
    given = parser.parse_known_args(arguments)[0]
    port = given.port or free_port(0 if given.once else 8000)
    home = tempfile.mkdtemp(prefix="warningpoint-demo-")
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    for name in list(os.environ):
        if not name.startswith(_KEPT):
            del os.environ[name]
    os.environ.update(
        WARNINGPOINT_DEMO="1",
        WARNINGPOINT_HOME=home,
        WARNINGPOINT_ENV_FILE=os.devnull,
        PUBLIC_URL=f"http://127.0.0.1:{port}",
        TWILIO_ACCOUNT_SID=f"AC{secrets.token_hex(16)}",
        TWILIO_AUTH_TOKEN=secrets.token_hex(16),
        TWILIO_FROM_NUMBER=OUR_NUMBER,
        TWILIO_API_URL=f"http://127.0.0.1:{free_port()}",
        TWILIO_SMS_PER_SECOND="100",
        TWILIO_CALLS_PER_SECOND="30",
        TWILIO_BUSINESS_PROFILE="true",
        EMAIL_URL=f"smtp://127.0.0.1:{free_port()}",
        EMAIL_FROM="alerts@example.org",
        EMAIL_PER_SECOND="100",
    )
