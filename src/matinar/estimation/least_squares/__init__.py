"""PROJ and ICLS, their errors, order selection, and the paper's competitors."""
