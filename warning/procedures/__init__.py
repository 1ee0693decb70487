"""The binder, executable: a trigger starts procedures, whose steps become duties."""
