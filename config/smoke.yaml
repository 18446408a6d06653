# A quick check that every step runs: `make smoke`. It writes under smoke/, never uses the network,
# and has too few replications to judge the paper. Keys left out here keep config.yaml's values.
output: smoke
replications: 8
lengths: [200, 600]
chunk_size: 8
workers: 2
download: false
order_selection:
  draws: 2
rolling:
  periods: 36
stationarity_draws: 200
other_seeds:
  count: 1
shapes:
  sizes: [[2, 2], [2, 12]]
additive:
  panel_sizes: [2]
panels:
  sizes: [2, 3]
