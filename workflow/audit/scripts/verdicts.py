from matinar.replication.audit.claims import judge_claims
from matinar.replication.audit.findings import verdict_table
from matinar.replication.audit.numbers import audit, with_model_check
from matinar.replication.files import load_frame, log_to, save_frame, save_table
from matinar.replication.settings import STAND_IN

log_to(snakemake.log[0])
inputs = snakemake.input
frames = {name: load_frame(path) for name, path in inputs.items() if name != "estimation"}
printed = {
    name: frames[f"printed_{name}"] for name in ("table1", "table2", "table3", "coefficients")
}
application = None if (frames["means"].data == STAND_IN).any() else frames
studies = load_frame(*inputs.estimation), frames["order_selection"]
numbers = with_model_check(audit(printed, *studies, application), frames["ranges"])
save_frame(numbers, snakemake.output.numbers)
save_table(verdict_table(numbers), snakemake.output.summary)
save_frame(judge_claims(*studies, printed["table2"], application), snakemake.output.claims)
