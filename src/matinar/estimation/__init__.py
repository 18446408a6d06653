"""Estimators, their standard errors, and the choice of a model."""
