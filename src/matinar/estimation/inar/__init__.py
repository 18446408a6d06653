"""The paper's model as a fitted object, whichever estimator found it."""
