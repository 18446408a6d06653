"""Measurements of speed and forecast skill, and the plain oracle that both the tests and they use."""
