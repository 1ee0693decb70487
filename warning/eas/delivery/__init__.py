"""Getting a message to the stations, hearing back, and withdrawing it."""
