"""From the coordinates in which a GIS office works to longitude and latitude."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np
from django.core.exceptions import ValidationError
from numpy.typing import NDArray
from pyproj import CRS, Transformer, network
from pyproj.exceptions import ProjError

Pairs = NDArray[np.float64]
Projector = Callable[[Pairs], Pairs]


def crs_named(name: str) -> CRS | None:
    """Read 2246, EPSG:2246, ESRI:102679 or an OGC URN or URL. Empty means not given."""
    name = name.strip().upper()
    if not name:
        return None
    if name.endswith("CRS84"):
        return CRS.from_epsg(4326)
    if found := re.fullmatch(r"(?:.*(?:EPSG|ESRI)(?:.*[:/])?\s*)?([0-9]{4,6})", name[:200]):
        for authority in ("EPSG", "ESRI"):
            try:
                return _horizontal(CRS.from_authority(authority, found[1]))
            except ProjError:
                continue
    raise ValidationError(
        f"{name[:60]!r} is not a known coordinate system. Give an EPSG code, such as EPSG:2246."
    )


def crs_from_prj(text: str, filename: str) -> CRS:
    try:
        return _horizontal(CRS.from_wkt(text.strip()))
    except (ProjError, UnicodeError):
        raise ValidationError(
            f"{filename} names no coordinate system that can be read. Give its EPSG code."
        ) from None


def crs_from_any(codes: Iterable[object], definitions: Iterable[object], owner: str) -> CRS:
    """An office's own system has a code that nobody else knows, and a definition beside it."""
    for code in filter(None, codes):
        with suppress(ValidationError):
            if crs := crs_named(str(code).removesuffix(".0")):
                return crs
    for definition in filter(None, definitions):
        with suppress(ValidationError):
            return crs_from_prj(str(definition), owner)
    raise ValidationError(
        f"{owner} names no coordinate system that can be read. Give its EPSG code."
    )


def _horizontal(crs: CRS) -> CRS:
    if not (crs.is_projected or crs.is_geographic):
        raise ValidationError(f"“{crs.name}” is not tied to a map. Give another EPSG code.")
    return crs


def projector(crs: CRS | None) -> Projector:
    """Turns (x, y) rows into (longitude, latitude) rows; what cannot be turned is infinite."""
    if crs is None:
        return lambda pairs: pairs
    # The setting is per thread, and PROJ_NETWORK=ON would otherwise fetch datum grids.
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        transformer = Transformer.from_crs(crs, 4326, always_xy=True)
    except ProjError:
        raise ValidationError(f"“{crs.name}” cannot be turned into degrees.") from None
    return lambda pairs: np.column_stack(transformer.transform(*pairs.T.tolist()))
