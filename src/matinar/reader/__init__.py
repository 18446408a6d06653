"""From a file to a series. Each folder is a stage, and a listing shows them in order.

1. `files` opens a file or a frame, and gives its rows of fields.
2. `grid` finds the table among those rows, and filters and reshapes it.
3. `parsing` says what a field means: a number, a period, or a telling name.
4. `roles` says what each column is for, and which cell of the matrix each line belongs to.
5. `series` checks the counts, lays them out, and adds them up.

`pipeline` runs the stages with the user's `options`, and `remedies` turns what a stage could not
settle into options that are known to work. `covariates` uses the same stages to read a table of
covariates. The rules by which the stages guess are our own.
"""
