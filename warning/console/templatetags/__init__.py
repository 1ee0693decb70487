"""What the console's templates work out for themselves."""
