"""From a file to a series, one step a module.

`file` gives rows of text, `grid` finds the rectangle in them, `roles` says what each column is for,
`periods` dates the lines, `axes` gives each its cell, and `counts` checks and lays out the numbers.
`reader` runs these in turn.
"""
