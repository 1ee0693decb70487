"""What every app stands on: REST, admin, commands, bulk writes and registries."""
