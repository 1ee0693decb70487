"""Email that comes to us: mailboxes, bounces and unsubscribing."""
