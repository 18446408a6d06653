# To run on a Slurm cluster: snakemake --profile profiles/slurm (see docs/how-to/cluster.md)
# Each rule declares its threads, memory and run time. Where your cluster needs an account or a
# partition, add: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
cores: 800
latency-wait: 60
retries: 1
