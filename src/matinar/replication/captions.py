"""What each figure shows. Captions describe and never conclude, so no config can falsify them."""

CAPTIONS = {
    "figure1": "Figure 1. A series simulated from Scenario A.",
    "figure2": "Figure 2. Its cross-correlations, with cells grouped by row and by column.",
    "figure3": "Figure 3. Monthly offence counts in the training period.",
    "figure4": "Figure 4. Their cross-correlations, with cells grouped by offence and by area.",
    "figure5": "Figure 5. IC1 at each candidate order.",
    "figure6": (
        "Figure 6. Portmanteau p-values of the residuals, at the lags where the test is defined."
    ),
    "figure7": "Figure 7. CMPE and its logarithm, from the paper's single origin.",
    "figureG2": "Figure G2. MAT-INAR's fitted values, and every model's first forecasts.",
    "panels": (
        "Each rival's forecast error over MAT-INAR's on random NSW panels: geometric means with "
        "95% intervals."
    ),
    "agreement": "Table 1, ours less printed, in units of the tolerance. Points in the band agree.",
    "selection": (
        "How often each criterion picks the true order. Bands span IC1's coefficient draws."
    ),
}
