"""What each report says. `engine.export` lays it out."""
