"""Poisson quasi-likelihood over valid models, and the choice of its settings."""
