"""Texts, calls and conferences through Twilio."""
