"""What a plan would have done about past alerts. Nothing is sent or stored."""
