"""Composing a call-out or an update, and confirming anything that goes to the public."""
