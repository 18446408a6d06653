"""The Monte Carlo studies behind Tables 1 and 2."""
