"""Incidents, from the API, the console or a CAD system's email."""
