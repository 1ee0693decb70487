"""A message as a SAME header, as CAP and as WEA texts."""
