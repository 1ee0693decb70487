"""Who and where: agencies, contacts, groups, places and on-call."""
