"""Facts into a step's details."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from notifications.models.content import fill


def texts_in(params: Any) -> Iterator[str]:
    if isinstance(params, str):
        yield params
    elif isinstance(params, dict | list):
        for inner in params.values() if isinstance(params, dict) else params:
            yield from texts_in(inner)


def filled(params: Any, facts: dict[str, Any]) -> Any:
    if isinstance(params, str):
        words = defaultdict(str, {name: _words(fact) for name, fact in facts.items()})
        return fill(params, words).strip()
    if isinstance(params, dict):
        return {name: filled(inner, facts) for name, inner in params.items()}
    return [filled(inner, facts) for inner in params] if isinstance(params, list) else params


def _words(fact: Any) -> str:
    if isinstance(fact, list):
        return ", ".join(map(str, fact))
    return "" if fact is None else str(fact)
