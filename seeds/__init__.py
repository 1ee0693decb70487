"""The shipped plans, one folder of data each."""
