"""Fitting models of the plant to a recorded trend."""
