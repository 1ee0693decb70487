"""The providers: a folder for each, behind the one interface in `provider`."""
