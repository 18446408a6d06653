def flatten(files):
    if isinstance(files, str):
        return [str(files)]
    return [path for each in files for path in flatten(each)]


def requested(files):
    """The simulations are asked for at once, so that they start while the counts are found."""
    paths = list(dict.fromkeys(flatten(files)))
    return [
        *(path for path in paths if "{root}" not in path),
        located([path for path in paths if "{root}" in path]),
    ]


def passing_force_on(part):
    """An input function with no files. It passes `--forcerun PART` on to the part's writers.

    What is forced is known only while the graph of jobs is built, which is when this is called.
    """

    def pass_on(wildcards):
        forced = workflow.dag.forcerules
        if workflow.get_rule(part) in forced:
            forced.update(map(workflow.get_rule, WRITERS[part]))
        if part == "figureG1" and not BOUNDARIES:
            say_once(
                "Figure G1, the map, is not redrawn, because the file of area boundaries was not "
                "found. The copy in git is figures/figureG1.png. To redraw it, get the boundaries "
                "as docs/how-to/nsw-data.md describes."
            )
        return []

    return pass_on
