"""Admin pages for places and address points."""

from directory.places.admin import addresses, places

__all__ = ["addresses", "places"]
