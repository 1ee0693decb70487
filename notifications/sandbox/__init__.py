"""A local carrier that speaks Twilio's protocol and SMTP. It imports nothing of Django."""
