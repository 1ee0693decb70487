"""From the `to` of a request to people, and from people to the points at which to try them."""
