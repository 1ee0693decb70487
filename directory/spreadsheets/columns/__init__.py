"""What can be imported, and which column holds what."""
