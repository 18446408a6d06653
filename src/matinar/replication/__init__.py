"""All that concerns the one paper, arXiv:2509.07347. Internal to the workflow."""
