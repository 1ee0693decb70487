"""Conference bridges: ring a whole network or group at once, and put it in one room."""
