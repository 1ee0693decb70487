"""API routes for places and address points."""
