"""Email, by SMTP or through Anymail."""
