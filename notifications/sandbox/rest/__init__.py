"""Twilio's REST API, as far as Warning Point uses it."""
