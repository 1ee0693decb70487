"""The written plan, run: a trigger starts procedures, whose steps become duties."""
