"""The pooled model, which forecasts each cell from moving averages of itself and its totals."""
