from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.audit.table1 import by_seed
from matinar.replication.files import load_frame, save_frame
from matinar.replication.settings import AS_ADOPTED, AS_WRITTEN, as_written
from matinar.replication.simulation.estimation_study import run_chunk
from matinar.replication.simulation.estimation_summary import summarise

params, printed = snakemake.params, load_frame(snakemake.input.printed)
lengths = [length for length in params.lengths if length in set(printed.length)]
seeds = range(params.seed + 1, params.seed + 1 + params.other_seeds["count"])
indices = range(params.other_seeds["replications"])
summaries = []
for scenario in params.scenarios if lengths else ():
    readings = {
        AS_ADOPTED: (scenario, params.kinds),
        AS_WRITTEN: (as_written(scenario), dict.fromkeys(params.kinds, "theorem")),
    }
    for name, (settings, kinds) in readings.items():
        for seed in seeds:
            chunks = (
                run_chunk(settings, length, list(kinds), seed, indices, snakemake.threads)
                for length in lengths
            )
            summaries.append((seed, name, summarise(chunks, settings, kinds)))
save_frame(by_seed(printed, summaries), snakemake.output.tidy)
