"""What every API route stands on: tokens, roles, scoping, paging, errors and idempotency."""
