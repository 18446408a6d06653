"""Forecast means and distributions, from parameters and a history."""
