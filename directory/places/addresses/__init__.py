"""Address points, and giving contacts' addresses their coordinates."""
