"""A loop as the user states it, and the one way from there to a tuning."""
