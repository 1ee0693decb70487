"""The usual design, for comparison: a Celery task for each message, and a view for receipts."""
