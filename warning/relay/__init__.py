"""The email network: warnings relayed to subscribers, and staff's own posts."""
