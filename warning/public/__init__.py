"""What residents see: sign-up, and the current alerts."""
