"""All that concerns the one paper, arXiv:2509.07347. Internal to the workflow."""

from matinar.support.start_up import collect_garbage_rarely

collect_garbage_rarely()
