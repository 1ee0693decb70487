"""What the people on a bridge hear, and what their keys do."""
