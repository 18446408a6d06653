# The paper, at full size. Change a top-level value with `--config replications=200`, and anything
# else with `--configfile yours.yaml`, which is merged over this file.
# docs/explanation/assumptions.md gives the reason for each choice.

seed: 1
replications: 1000
lengths: [200, 600, 1000]

# These two affect the speed, never the tables.
chunk_size: 1000  # Replications in one job. A killed run keeps its finished jobs.
workers: null  # joblib processes in one job; null is half of --cores, and at most 8.

# results/, figures/ and build/ are written under this folder. With null, the paper's own run writes
# here, and a run with other settings or counts writes to a folder in runs/ and says so.
output: null

# What makes a run the paper's own: the counts that it uses, the boundaries, and this file's settings.
checksums:
  counts: 04415fab4e9cb727fef402b850bb4639d61977a609f971af9a39d2910acc4c40
  boundaries: dc42c595d8738e8bfb435d94f6f2bd1511f19ab8b10f0f4846b7b31bb5570355
  settings: 76b423b4bfeef35a9637df89d22480401c23f5e34465143c4ba38d4fbaf6c98e

# BOCSAR's file is this path if set, else the first found in data_folders, else a download.
data_file: null
data_folders: [resources, ../shared/data]
boundaries_file: null  # Likewise, but never downloaded. Without it the committed map is used.
download: true
download_url: https://bocsarblob.blob.core.windows.net/bocsar-open-data/RCI_offencebymonth.xlsm
download_folder: resources/download
download_timeout: 60  # Seconds of silence; the whole transfer may take ten times as long.

estimation:
  scenarios: [A, B, C]
  standard_errors: {proj: theorem, icls: sandwich}  # The kinds that the printed table matches.

order_selection:
  scenarios: [D, E, F]
  orders: [1, 2, 3, 4]
  max_order: 6
  draws: 20  # Sets of U(0,1) coefficients that the replications are spread over.
  max_radius: 0.9  # Each B is scaled down until the sum of B ⊗ A has at most this radius.

# Only A is in the main text. B to F are in a supplement that we do not have, so they are our
# reconstruction: if you have it, put its values here and set `reconstructed: false`.
scenarios:
  A:
    reconstructed: false
    A: [[0.2, 0.4], [0.4, 0.2]]
    normalise_A: true  # Divide A by its norm and leave B as it is, as the paper does.
    B: [[0.5, 0.3], [0.3, 0.5]]
    Lambda: [[1, 1], [1, 1]]
    innovations: {family: poisson}
    thinning: kronecker  # Equation (4); `sequential` is equation (3).
    burn_in: 0  # Start from zeros; null starts from the stationary distribution.
  B:
    reconstructed: true
    A: [[0.5, 0.2], [0.3, 0.6]]
    B: [[0.5, 0.3, 0.1], [0.1, 0.4, 0.3], [0.3, 0.1, 0.5]]
    Lambda: [[1, 2, 1.5], [2.5, 1, 3]]
    innovations: {family: negative_binomial, dispersion: 2}
    thinning: kronecker
    burn_in: 0
  C:
    reconstructed: true
    A: [[0.5, 0.1, 0.2], [0.3, 0.4, 0.1], [0.1, 0.3, 0.5]]
    B: [[0.5, 0.1, 0.3], [0.3, 0.4, 0.2], [0.1, 0.2, 0.5]]
    Lambda: [[1, 1.5, 2], [2, 1, 1.5], [2.5, 2, 1]]
    innovations: {family: common_shock, shock: 0.5}
    thinning: kronecker
    burn_in: 0
  # `like` copies what a scenario does not state. The order study draws its own A and B.
  D: {like: A, reconstructed: true}
  E: {like: B, reconstructed: true}
  F: {like: C, reconstructed: true}

application:
  rows: [Domestic violence related assault, Sexual offences]
  columns: [Waverley, Ryde]
  start: "1996-08"
  end: "2019-08"
  holdout: 36
  max_order: 6
  orders: {matinar: 2, mginar: 4, minar_rows: [3, 1], minar_columns: [1, 3], mar: 4}
  standard_errors: sandwich
  portmanteau_lags: 24

rolling:
  periods: 120  # The last so many months are forecast, with every model refitted each month.
  horizons: [1, 3, 12]

stationarity_draws: 4000

# The experiments below never use more replications than `replications`.

# Table 1 again with so many further seeds, counting on from `seed`.
other_seeds:
  count: 2
  replications: 1000

# The theorems, in Scenario A and in the model of order 2 that Tables 4 to 6 print.
theory:
  lengths: [241, 4000]  # For that model: as in the application, and long.
  replications: 500
  moment_series: 100

# The test of Table 2: so many draws of Scenario D's coefficients, and replications for each.
table2_test:
  draws: 30
  replications: 50

# IC1's choice between the true order 1 and order 2, for matrices of these rows and columns.
shapes:
  sizes: [[2, 2], [5, 5], [2, 3], [2, 4], [3, 8], [2, 6], [2, 8], [2, 12], [1, 10]]
  lengths: [200, 600, 1000, 4000]
  replications: 50

# The order study again at the shortest length, with other values for what we had to guess.
guesses:
  radii: [0.7, 0.97]
  replications: 60

# Series simulated from the paper's Tables 4 to 6, with Poisson and with overdispersed innovations.
printed_model:
  replications: 200
  dispersion: 2  # Variance over mean, as in Scenario B.

# A guess at the paper's fourth series: this cell, with the counts of another offence.
candidate:
  row: Sexual offences
  column: Ryde
  offence: Non-domestic violence related assault

# The paper's comparison on random NSW panels: so many of each size, which is offences and areas.
panels:
  sizes: [2, 3, 4, 6]
  count: 75

# The paper's model on every pair of areas where both offences average at least `least_mean` a month.
placebo:
  least_mean: 4
  sample: 10  # Pairs in each band of distance for matinar's default fit, which is slower.
  replications: 500  # Simulated pairs with no effect between them.

# Our extension: the additive model that the paper's conclusion proposes.
additive:
  A: [[0.25, 0.05], [0.15, 0.2]]
  B: [[0, 0.15, 0.05], [0.1, 0.2, 0.15], [0.05, 0.1, 0.25]]
  Lambda: [[3, 2, 1], [5, 8, 4]]
  lengths: [200, 1000]
  replications: 100
  panel_sizes: [2, 4, 6]  # Of the random panels above.
  panel_count: 30  # The first so many of each size.
