"""The part of Twilio's REST API that we use."""
