from matinar.replication.application.figures import credited, plot_panels
from matinar.replication.audit.figures import plot_agreement, plot_selection
from matinar.replication.files import load_frame, log_to
from matinar.reporting.style import save

log_to(snakemake.log[0])
draw = {
    "agreement": plot_agreement,
    "selection": plot_selection,
    "panels": lambda found: credited(plot_panels(found), bool(snakemake.wildcards.data)),
}[snakemake.wildcards.figure]
save(draw(*map(load_frame, snakemake.input.results)), *snakemake.output)
