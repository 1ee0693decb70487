"""What keeps programs written against an earlier release working. Nothing of ours uses it."""
