"""The environment, and the data folder that every other setting may lean on."""

import os
import secrets
import tempfile
from pathlib import Path

import environ

env = environ.Env()
_env_file = Path(os.environ.get("WARNINGPOINT_ENV_FILE", ".env"))
if _env_file.is_file():
    env.read_env(_env_file, encoding="utf-8-sig")

HOME = Path(env.str("WARNINGPOINT_HOME", "") or "~/.warningpoint").expanduser().resolve()
HOME.mkdir(parents=True, exist_ok=True, mode=0o700)


def generated_secret() -> str:
    path = HOME / "secret_key"
    if not path.exists():
        # Linking a finished file means that processes which start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=HOME) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()
