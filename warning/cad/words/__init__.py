"""What a page's words say: phrases, negations and the general vocabulary. No database here."""
