"""An alert as a complete warning: source, hazard, place, action and time."""
