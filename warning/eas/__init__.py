"""The Emergency Alert System: originating a message and getting it on the air."""
