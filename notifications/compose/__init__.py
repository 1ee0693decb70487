"""From a request to a stored notification: draft, preview, send and follow-ups."""
