"""Reading and writing phone numbers, areas, CSV and XML safely. No database here."""
