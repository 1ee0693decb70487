"""Boundaries and address points, imported from a county's GIS files."""
