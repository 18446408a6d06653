"""Measurements of speed and forecast skill, and the plain oracle that the tests share."""
