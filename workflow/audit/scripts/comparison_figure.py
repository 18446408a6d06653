from matinar.replication.audit.figures import plot_agreement, plot_selection
from matinar.replication.files import load_frame, log_to
from matinar.reporting.style import save

log_to(snakemake.log[0])
draw = plot_agreement if snakemake.wildcards.figure == "agreement" else plot_selection
save(draw(*map(load_frame, snakemake.input.results)), *snakemake.output)
