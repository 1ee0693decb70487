"""A notification from state to state: escalation, approval, answers and deadlines."""
