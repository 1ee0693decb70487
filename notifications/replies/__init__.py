"""What people send back: their texts, and their keys on a call."""
