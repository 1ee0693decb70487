"""Changes to this app's tables. A released one is never edited."""
