"""What the words of a reply mean, in English and Spanish. No I/O here."""
