"""The simulated phone network: texts, calls, conferences and webhooks."""
