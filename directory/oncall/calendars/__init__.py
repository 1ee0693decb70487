"""From a calendar file or subscription to shifts."""
