"""A carrier on loopback that speaks Twilio's protocols and SMTP. It imports no Django."""
