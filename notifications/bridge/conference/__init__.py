"""Following the room at the carrier, and acting when nobody else does."""
