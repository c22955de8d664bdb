#!/bin/bash
# Runs one Fitwright batch as a Slurm job array, and merges its shards when all of them have succeeded.
#
#   sbatch --array=1-16 batch.sbatch FOLDER TABLE [options of "fitwright batch"]
#
# FOLDER must be on a disk that all nodes share. After a time-out or a lost node, submit the same line again:
# finished chunks are kept. FITWRIGHT is the path of the command if it is not on the PATH.
#
#SBATCH --job-name=fitwright
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --time=01:00:00
#SBATCH --output=fitwright-%A_%a.log
set -euo pipefail

if (($# < 2)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo 'Usage: sbatch --array=1-N batch.sbatch FOLDER TABLE [options]' >&2
  exit 2
fi
if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != SLURM_ARRAY_TASK_COUNT)); then
  echo 'The array must have no gaps. Write it as in --array=1-16.' >&2
  exit 2
fi
folder=$1
shift
fitwright=("${FITWRIGHT:-fitwright}")
if [[ ${fitwright[0]} == *.js ]]; then fitwright=(node "${fitwright[0]}"); fi
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))

if ((shard == 1)); then
  # A new job inherits no options, and would go to the default partition and account.
  sbatch --job-name=fitwright-merge --dependency="afterok:$SLURM_ARRAY_JOB_ID" --kill-on-invalid-dep=yes \
    --partition="$SLURM_JOB_PARTITION" ${SLURM_JOB_ACCOUNT:+--account="$SLURM_JOB_ACCOUNT"} \
    --mem=2G --time=00:30:00 --output="fitwright-${SLURM_ARRAY_JOB_ID}_merge.log" <<END
#!/bin/bash
exec $(printf '%q ' "${fitwright[@]}" merge "$folder")
END
fi

exec "${fitwright[@]}" batch "$@" --out "$folder" --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$shard/$SLURM_ARRAY_TASK_COUNT"
