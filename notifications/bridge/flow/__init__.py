"""A bridge's stages, dialing its lines, and what it sends in writing."""
