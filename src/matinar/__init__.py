"""Autoregression for matrices of counts."""
