"""The environment, and the data folder that every other setting may lean on."""

import math
import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from warning.site.env_file import load_env_file

load_env_file()
env = environ.Env()

HOME = Path(env.str("WARNINGPOINT_HOME", "") or "~/.warningpoint").expanduser().resolve()
HOME.mkdir(parents=True, exist_ok=True, mode=0o700)
SECRET_KEY_PATH = HOME / "secret_key"


def number(name: str, default: float, least: float = 0) -> float:
    """A setting left blank takes its default."""
    given = env.str(name, "").strip()
    try:
        value = float(given or default)
    except ValueError:
        value = math.nan
    if not least <= value < math.inf:
        raise ImproperlyConfigured(f"{name} must be a number, {least:g} or more, not “{given}”.")
    return value


def whole_number(name: str, default: int, least: int = 0) -> int:
    if not (value := number(name, default, least)).is_integer():
        raise ImproperlyConfigured(f"{name} must be a whole number, not {value:g}.")
    return int(value)


def url(name: str, default: str = "", schemes: str = "https http") -> str:
    """The refusal leaves the value out, since it may hold a password."""
    given = env.str(name, "").strip() or default
    try:
        parts = urlsplit(given)
        fits = parts.scheme in schemes.split() and parts.hostname and parts.port != 0
    except ValueError:
        fits = False
    if given and not fits:
        starts = " or ".join(f"{scheme}://" for scheme in schemes.split())
        raise ImproperlyConfigured(f"{name} must be a whole URL that starts with {starts}")
    return given


def generated_secret() -> str:
    path = SECRET_KEY_PATH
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
