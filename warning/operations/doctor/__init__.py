"""The checks of `doctor` that are not a provider's own."""
