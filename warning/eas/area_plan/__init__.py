"""The operational area's plan: its rules, its monthly tests and its station log."""
