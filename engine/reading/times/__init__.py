"""Reading time columns as seconds, or as another stated unit."""
