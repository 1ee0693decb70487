"""Replies that need a person: putting them before one, and what is done about them."""
