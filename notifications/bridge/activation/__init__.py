"""Who may open a bridge, with what statement, and opening it."""
