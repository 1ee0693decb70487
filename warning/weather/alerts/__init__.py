"""An alert as we read it, whatever its format."""
