"""Diagnostics, scores and backtests."""
