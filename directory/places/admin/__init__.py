from directory.places.admin import addresses, places

__all__ = ["addresses", "places"]
