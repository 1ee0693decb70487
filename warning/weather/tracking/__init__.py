"""From alerts to the events that stand, and the triggers that they fire."""
