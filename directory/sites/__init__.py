"""Facilities, broadcast stations, notifiers, warning points and transmitters."""
