"""NWS alerts: reading them, tracking each event, and triggering procedures."""
