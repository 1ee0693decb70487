"""The list of those whom a call-out missed, for door-to-door teams."""
