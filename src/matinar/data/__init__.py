"""Labelled counts, their periods and their covariates."""
