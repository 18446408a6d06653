"""Every tuned number of the pooled model. All data get the same ones.

docs/explanation/pooled.md explains the model, and docs/explanation/trust.md says which data chose
these. Compiled kernels take theirs as arguments, since numba's cache would not notice an edit to
this file.
"""

import numpy as np

# The mean. Saved fits rely on this group and the next: a change needs a new version of the format.
# So do their forecasts on the groups for outliers and for the mean path.

DECAYS = (0.0, 0.5, 0.85, 0.97, 0.998)  # What each moving average keeps of its past, per period.
RATIO_COUNTS = 0.1  # Added to both sides of a pool's ratio, so that an empty pool has the ratio 1.
CONTRAST_COUNTS = 4.0  # Added under a contrast, so that a few counts do not pass for growth.
IMPUTATION_COUNTS = 10.0  # Known counts say much about a missing one only beyond this many.
LONGEST_GAP = 12  # Periods without a count, after which a cell's variance stops growing.

# The terms of the seasonal factor.

HARMONICS = 12  # The most for a season of a whole number of periods.
HARMONICS_IF_FRACTIONAL = 8  # For a year of weeks or days.
HARMONICS_IF_NESTED = 28  # For a season that holds a shorter one, such as a week of hours.
MONTH_HARMONICS = 4  # For the day of the month, besides terms for its first and last day.
MONTH_TERM_SCALE = 3.0  # Brings a month's length and weekends to the size that the prior expects.
HALF_HOLIDAY = 0.5  # The days beside Christmas and before the New Year, as a share of those two.
NEW_YEAR_WEEKS = (-14, -7, 0, 7)  # Weeks this many days from the New Year each get a term.

# Outliers and level shifts, in deviance residuals.

OUTLIER = 5.0  # A count beyond this is an outlier, and is left out of the likelihood.
CLIP = 4.0  # An outlier enters the averages as if it lay here.
CUSUM_SLACK = 1.5  # Only the part of a residual beyond this is evidence of a shift in level.
CUSUM_THRESHOLD = 5.5  # This much evidence in a row is a shift. Two outliers are enough.
RECENT_SHIFT = 24  # A warning names the shifts of this many last periods.
NAMED_OUTLIER = 2.0  # And the outliers that are off their mean by this factor.
EVENTFUL_JUMP = 4.0  # A term's squared step, over its mean one, that may explain an outlier.

# Priors. Spreads are standard deviations at each level: shared, by size, row, column and cell.

WEIGHT_LOGITS_BY_POOL = (0.5, 0, 0, 0)  # A cell's own counts weigh more than each of its pools.
WEIGHT_LOGITS_BY_DECAY = (0, 0, 0, -1, -3)  # Recent periods weigh more in the mean.
SHARE_LOGITS = (-3, -2, -0.5, 0, -1)  # Older periods weigh more in a cell's share of its pools.
FLOOR_CENTRE = 0.01  # The mean of a cell that has seen only zeros.
DISPERSION_CENTRE = (0.2, 0.02)  # `a` and `b` in the variance μ + aμ + bμ².
LOGIT_SPREADS = (2, 0.5, 0.25, 0.25, 0)  # Of the weights' and the shares' logits.
GROWTH_SPREADS = (0.25, 0.025, 0.01, 0.01, 0)  # Of the growth slopes.
FLOOR_SPREADS = (1.5, 0.5, 0.5, 0.5, 0)  # Of the floor's logarithm.
DISPERSION_SPREADS = (3, 1, 0.7, 0.7, 0.4)  # Of the logarithms of `a` and `b`.
EFFECT_SPREADS = (0.5, 0, 0.2, 0.2, 0.05)  # Of the effects, in the first round only.
CANDIDATE_SPREADS = np.geomspace(0.001, 2, 16)  # Later rounds weigh these for the effects,
CANDIDATE_FALLS = np.arange(3.0)  # each divided by the harmonic's number to one of these powers.
EMPTY_CELL_WEIGHT = 0.01  # In centring, a cell weighs as its mean count plus this,
CENTRING_DISPERSION = 0.02  # which levels off as its information does under this `b`.
SIZE_OFFSET, SIZE_UNIT = 0.1, 2.0  # A cell's size is log(mean count + offset) / unit.

# Fitting.

CYCLES_FOR_A_SEASON = 1.9  # Two years of 52 weeks fall just short of two cycles.
STEPS = (12, 12, 16)  # L-BFGS steps in each round. More do not improve forecasts.
ENOUGH_COUNTS = 1_000_000  # The likelihood weighs only the last periods that hold this many counts,
ENOUGH_CYCLES = 5  # and this many cycles of the longest season.
GRADIENT_TOLERANCE = 0.02  # In rough standard errors; a round stops early below it.
HALF_LIVES = 3  # A period's weight halves this often over the whole series,
SHORTEST_HALF_LIFE = 50  # but no faster than in this many periods.
WARM_UP = 4  # The first averages rest on very little, so weights rise over this many periods.
LEAST_START_DISPERSION = 1e-4  # The search for `b` starts no lower.
PEARSON_LIMIT = 4.0  # Moments take errors up to this many standard deviations.
# Rough information per period, which only scales the optimiser's steps.
LOGIT_INFORMATION = 0.005
GROWTH_INFORMATION = 0.035
LEAST_DISPERSION_INFORMATION = 0.02

# The mean path.

GROWTH_FADE = 0.8  # What is left of the growth terms after each step.
FLOOR_FADE = 0.97  # The same for the floor, so that zeros do not pile up into a rise.
CEILING = 10.0  # A mean stays below this multiple of the cell's largest count, plus 1.

# The spread of forecasts.

INFLATION_PER_PARAMETER = 2  # The variance grows by this, over T, for each parameter of a cell:
DYNAMIC_PARAMETERS = 2  # its effective effects, and this many more.
OPTIMISM = 25  # The drift, and the variance of the total, are raised by this share, over T.
SPREAD_FIRMNESS = 1.0  # The table's spread counts as this many of a cell's own independent errors.
DRIFT_DOUBT = 0.2  # Added to the power at which drift grows beyond the steps that were tried.
LARGEST_DRIFT = 0.7  # A log-normal factor of more variance would push the median far down.

# A cell's own pattern. Evidence is a deviance, which is about a squared z score.

PATTERN_EVIDENCE = 25.0  # A slot that differs from the pooled season by this much gets its factor.
WIDESPREAD_EVIDENCE = 5.0  # Or all slots do, if their sum is so many standard deviations too high.
CHANGE_EVIDENCE = 30.0  # A slot has changed if its recent and earlier passes differ by this much,
SMALLEST_CHANGE = 1.5  # and by this factor,
CHANGE_PASSES = 3  # with at least this many passes on each side.
# In a year of days or weeks, every own factor needs that size, and a rise those passes too.
MONTHS_FOR_A_PATTERN = 4  # Days of the month seldom matter, so it takes this many months.
DATE_WINDOW = 28  # A day of the year is compared with so many days around it.
CLOSED_COUNTS = 0.25  # A slot that has seen only zeros is taken to have seen this many counts.
PATTERN_PASSES = 3  # The level and the factors are estimated in turn, this often.
MOST_FRACTIONAL_SLOTS = 52  # For a season that is no whole number of periods.
QUIET = 0.1  # A period with less than this share of a cell's usual `S` ages its averages less.

# Special days of the year.

NEARBY_WEEKS = 3  # A day is compared with the same weekday in so many weeks on each side.
SPECIAL_DEPARTURE = 2.0  # It must depart this many times as far as three days in four do.
SPECIAL_CHANCE = 3e-4  # About 1,200 rules are tried, so few pass at this level by chance.

# A cell's own forecasts. Saved fits rely on this group too.

RULE_LEVELS = (0, 2, 3)  # The moving averages that are the last count, the recent and long level.
TRENDS = ((0.85, 0.9), (0.96, 0.98))  # Recent and long: the weights' decay, and the damping a step.
TREND_DOUBT = 1.0  # A slope whose squared t statistic is this is halved.
SLOT_CYCLES = 4  # The same slot is averaged over this many cycles,
SLOT_DECAY = 0.6  # each weighing this share of the next.

# The median regression, for daily and hourly counts. Saved fits rely on the first five.

USUAL_WEEKS = 8  # A slot's usual count is its median over this many weeks.
DEPARTURE_WINDOW = 21  # The longest window of departures, unless a week has more periods.
REGRESSION_WEIGHT = 0.95  # The most that it weighs against the combination.
SPARSE_COUNTS = 5.0  # It, and the rules one step ahead, weigh half at about this mean count.
LASTING_SHIFT = 0.3  # After a shift of this much in the log level, the usual counts are stale.
SLOPE_RIDGE = 100.0  # The slopes are pulled to 0 as by this many observations.
REGRESSION_PERIODS = 100  # It needs so many periods, and half of its usual weeks.
LONGEST_WEEK = 336  # It is left out where a week has more periods, since it would be slow.

# Jumps and steady growth. Saved fits rely on this group too.

JUMP_LENGTHS = (2, 3)  # For so many periods it is open whether a jump will last.
CALM_PERIODS = 12  # It is measured against so many before it, and must be as far as an outlier.
JUMP_AGREEMENT = 0.3  # Its counts differ by less than this share of it.
LEAST_CHANCE = 0.15  # Of staying, and of going back, so that a 90% interval holds both levels.
GROWTH_BLOCK = 7  # Growth is measured between blocks of so many periods.
LEAST_GROWTH = 0.04  # In the log level, per period. Linear trends follow anything slower.
STEADINESS = 0.7  # Its slowest rate is at least this share of its fastest.

# Trials from past origins.

PERIODS_PER_TRIAL_STEP = 3  # A trial looks ahead at most a third of the series,
LONGEST_TRIAL = 63  # and at most this many steps.
TRIAL_ORIGINS = (64, 512)  # The fewest and the most periods that serve as origins,
TRIAL_COUNTS = 500_000  # between which this budget of origins times cells decides.
TRIAL_SPACING = 3.7  # They lie up to this far apart. A whole number would miss some slots.
TRIAL_WARM_UP = 24  # The first periods are no origins; nor is the first quarter of a short series.

# The forecast combination.

COMBINATION_PRIOR = (0.6, 0.04, 0.03, 0.02, 0.08, 0.15, 0.08)  # In the order of `CANDIDATES`.
COMBINATION_FIRMNESS = 5.0  # The precision of the pull towards the prior weights.
LEAST_POOLED = 0.02  # The pooled forecast keeps this weight, so no mean is ever 0.

# Underdispersion: a cell that varies less than a Poisson count.

UNDERDISPERSION_EVIDENCE = 12.0  # The deviance that shows it.
UNDERDISPERSION_PARAMETERS = 8.0  # So many of the cell's periods are written off in that test.
UNDERDISPERSION_DOUBT = 0.1  # Added to its squared errors, so that a constant cell may yet move.
