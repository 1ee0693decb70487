"""How: the outbox, its channels, replies, escalation and approval."""
