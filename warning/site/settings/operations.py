"""Monitoring and housekeeping. Each is off until it is set."""

from warning.site.settings.environment import env

METRICS_TOKEN = env.str("METRICS_TOKEN", "")
HEARTBEAT_URL = env.str("HEARTBEAT_URL", "")
RETENTION_DAYS = env.int("RETENTION_DAYS", 0)
