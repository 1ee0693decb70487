"""Choosing which of a file's layers to read."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from django.core.exceptions import ValidationError

from directory.places.readers.archive import aliases
from directory.places.readers.features import Feature, Layer

MAX_LAYERS = 200
_SAMPLE = 100

# Whether a layer that begins with these features could be the one that an import needs.
Fits = Callable[[list[Feature]], bool]


class Source(NamedTuple):
    """A layer that is not yet read."""

    path: tuple[str, ...]  # ("county.gpkg", "zones"). Empty if the file is its own one layer.
    read: Callable[[], Layer]

    @property
    def name(self) -> str:
        return "/".join(self.path)


def choose_layer(sources: list[Source], wanted: str, fits: Fits | None) -> Layer:
    """The one that is named, or else the only one that fits. Never a guess between two."""
    if len(sources) > MAX_LAYERS:
        raise ValidationError(f"A file may hold at most {MAX_LAYERS} layers.")
    named = _named(sources, wanted.lower())
    if not named:
        raise ValidationError(f"There is no layer “{wanted}”. The file holds: {_list(sources)}.")
    if len(named) == 1:
        return named[0].read()
    fitting = [source for source in named if fits is None or _may_fit(source, fits)]
    if len(fitting) != 1:
        raise ValidationError(f"Say which layer to read. The file holds: {_list(named)}.")
    layer, others = fitting[0].read(), [source for source in named if source not in fitting]
    layer.notes.append(f"Only the layer “{fitting[0].name}” was read, not: {_list(others)}.")
    return layer


def _named(sources: list[Source], wanted: str) -> list[Source]:
    if not wanted or not any(source.path for source in sources):
        return sources
    # In zones.gpkg, "zones" is the layer of that name if there is one, and else the whole file.
    return (
        [source for source in sources if wanted == source.name.lower()]
        or [source for source in sources if wanted in aliases(source.path[-1])]
        or [source for source in sources if any(wanted in aliases(part) for part in source.path)]
    )


def _may_fit(source: Source, fits: Fits) -> bool:
    try:
        first = list(islice(source.read().features, _SAMPLE))
    except ValidationError:
        return True  # It may be the very one, so another must not be taken in its place.
    shaped = [feature for feature in first if feature.geometry]
    return fits(shaped) if shaped else len(first) == _SAMPLE or any(f.fault for f in first)


def _list(sources: list[Source]) -> str:
    return ", ".join(source.name[:200] for source in sources)
