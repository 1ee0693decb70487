"""Road centerlines: importing them, and drawing the street map."""
