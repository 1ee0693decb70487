"""The status of evacuation zones, and the call-out that each change calls for."""
