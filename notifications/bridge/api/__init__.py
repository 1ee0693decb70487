"""API routes for bridges, networks and statements."""
