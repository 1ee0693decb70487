"""The providers: one small class per channel, and one table of what their errors mean."""
