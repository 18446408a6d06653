"""Small helpers that every layer shares. They know nothing of counts or models."""
