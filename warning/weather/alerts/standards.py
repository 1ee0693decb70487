"""The table of events, with the standard protective action for each."""

import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import yaml


class Standard(NamedTuple):
    name: str
    name_es: str
    action: str
    action_es: str


def name_key(name: str) -> str:
    """The API's "Evacuation - Immediate" is the radio's "Evacuation Immediate"."""
    return " ".join(re.findall(r"\w+", name.casefold()))


@cache
def standards() -> dict[str, Standard]:
    table = yaml.safe_load(files(__package__).joinpath("standards.yaml").read_text("utf-8"))
    return {name_key(name): Standard(name, *rest) for name, rest in table.items()}


def standard_for(event: str) -> Standard:
    """An event that is not in the table keeps its own name, with the most general advice."""
    general = standards()[name_key("Civil Emergency Message")]
    return standards().get(
        name_key(event), general._replace(name=event, name_es=f"Alerta ({event})")
    )


def standard_name(event: str) -> str:
    return standard_for(" ".join(event.split())).name
