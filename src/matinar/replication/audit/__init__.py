"""The verdicts on the paper, the experiments behind them, and the findings."""
