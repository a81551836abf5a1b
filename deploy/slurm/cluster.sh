#!/usr/bin/env bash
# Starts a coordinator and an array of workers as Slurm jobs, and prints their job ids, the coordinator's
# first. Workers that are too many for one array get several.
#
#   cluster.sh DATA WORKERS [SBATCH OPTIONS FOR THE WORKERS...]
#   cluster.sh /scratch/me/forge 50 --cpus-per-task=8 --time=4:00:00
#
# DATA must be on a file system that every node sees: the workers find the coordinator through
# the access file there. Run it again to add workers; a coordinator that is queued or running stays.
#
#   LUDOFORGE                    the program                         (ludoforge)
#   COORDINATOR_OPTIONS          sbatch options for the coordinator  (--cpus-per-task=2 --time=24:00:00)
#   LUDOFORGE_DRAIN              seconds for a worker to drain       (60)
#   LUDOFORGE_EXIT_WHEN_IDLE     idle seconds before a worker exits  (600)
set -euo pipefail

fail() {
  echo "error: $1" >&2
  exit 2
}

[[ $# -ge 2 && $2 =~ ^[1-9][0-9]*$ ]] || fail "write: $0 DATA WORKERS [SBATCH OPTIONS...]"
program=$(command -v "${LUDOFORGE:-ludoforge}") || fail "cannot find ludoforge; set LUDOFORGE to its path"
workers=$2
(umask 077 && mkdir -p "$1/logs")
data=$(realpath "$1")
shift 2
read -ra coordinator_options <<<"${COORDINATOR_OPTIONS:---cpus-per-task=2 --time=24:00:00}"

# The jobs get these through the environment, so no path passes through a shell.
LUDOFORGE=$(realpath "$program")
export LUDOFORGE
export LUDOFORGE_DATA=$data
export LUDOFORGE_LISTEN=${LUDOFORGE_LISTEN:-0.0.0.0:0}
export LUDOFORGE_ACCESS=$data/access/worker.toml
export LUDOFORGE_WAIT_FOR_ACCESS=${LUDOFORGE_WAIT_FOR_ACCESS:-300}
export LUDOFORGE_DRAIN=${LUDOFORGE_DRAIN:-60}
export LUDOFORGE_EXIT_WHEN_IDLE=${LUDOFORGE_EXIT_WHEN_IDLE:-600}

# submit COMMAND SECONDS OPTIONS...: SIGTERM comes at least SECONDS before the time limit.
submit() {
  # With exec, the program is the batch shell that "B:" signals.
  sbatch --parsable --export=ALL --requeue --open-mode=append --chdir="$data/logs" \
    --signal="B:TERM@$2" "${@:3}" --wrap="exec \"\$LUDOFORGE\" $1" | cut -d';' -f1
}

# The most workers in one array. Its indices start at 1 and must stay below MaxArraySize.
array_limit() {
  local config size=1001 tasks
  # A site may hide its configuration. Slurm's default is then the best guess.
  config=$(scontrol show config) || true
  [[ $config =~ MaxArraySize\ *=\ *([0-9]+) ]] && size=${BASH_REMATCH[1]}
  tasks=$((size - 1))
  [[ $config =~ max_array_tasks=([0-9]+) ]] && tasks=$((BASH_REMATCH[1] < tasks ? BASH_REMATCH[1] : tasks))
  echo "$tasks"
}

name=ludoforge-$(cksum <<<"$data" | cut -d' ' -f1)
coordinator=$(squeue --me --noheader --name="$name" --states=PENDING,CONFIGURING,RUNNING,SUSPENDED --format=%i)
if [[ -z $coordinator ]]; then
  coordinator=$(submit coordinator 15 --job-name="$name" --output=coordinator-%j.log "${coordinator_options[@]}")
fi

limit=$(array_limit)
arrays=()
left=$workers
while ((left > 0)); do
  if ((limit > 0)); then
    count=$((left < limit ? left : limit))
    shape=(--array="1-$count" --output=worker-%A-%a.log)
  else
    # The site has turned arrays off.
    count=1
    shape=(--output=worker-%j.log)
  fi
  array=$(submit worker $((LUDOFORGE_DRAIN + 5)) --job-name=ludoforge-worker "${shape[@]}" \
    --dependency="after:$coordinator" "$@") || break
  arrays+=("$array")
  left=$((left - count))
done

# Even after a refusal, since what was submitted will run.
echo "$coordinator" "${arrays[@]}"
echo "Submit jobs with: ludoforge submit JOB --access $(printf %q "$data/access/operator.toml")" >&2
echo "Stop the cluster with: scancel --batch --signal=TERM $coordinator${arrays[*]:+; scancel ${arrays[*]}}" >&2
if ((left > 0)); then
  echo "error: Slurm refused $left of the $workers workers; correct the options, or ask for fewer" >&2
  exit 1
fi
