"""The tables through which apps add to one another: checks, jobs, providers and the rest.

A decorator puts a thing in its table when its module is imported, and each app imports those
modules in its AppConfig's `ready`. No module is found by its name.
"""

import logging
from typing import TypeVar

logger = logging.getLogger(__name__)

Key = TypeVar("Key")
Entry = TypeVar("Entry")


class Registry(dict[Key, Entry]):
    def __init__(self, holds: str) -> None:
        super().__init__()
        self.holds = holds

    def add(self, key: Key, entry: Entry) -> None:
        if key in self:
            logger.warning("A second %s named %s replaces the first", self.holds, key)
        self[key] = entry

    def __missing__(self, key: Key) -> Entry:
        raise KeyError(f"No {self.holds} is named {key}. Does its app's ready() import it?")
