"""The chosen multiloop tuning with its block sheets, as a report and as CSV."""
