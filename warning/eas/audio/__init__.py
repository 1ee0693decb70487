"""A message's sound: tones, speech and samples."""
