"""The MAT-INAR(p) process: thinning, innovations, simulation and exact moments."""
