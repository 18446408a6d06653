"""From a file to a series, one step a module; `reader` runs them in turn.

1. `file`, with `workbook` and `frames`, gives rows of fields, and `grid` finds the table in them.
2. `reshape` filters it and moves labels out of its header.
3. `roles`, with `time_columns`, says what each column is for, and `periods` dates the lines.
4. `axes` gives each line its cell.
5. `counts` checks and lays out the numbers, and `resample` takes differences and adds periods up.

`advice` turns what a step found unclear into options that are known to work.
"""
