#!/bin/sh
# Runs a script as an array of Slurm jobs, and merges them when all have ended:
#
#     scripts/cluster/slurm.sh scripts/single-w.csx 20 --time=4:00:00 --cpus-per-task=8
#
# Options after the number of jobs go to sbatch. Run it from a folder that the nodes share, with `ecs` on the PATH or
# named by ECS. The same command again finishes whatever was cut short: each job goes on from its checkpoint.
set -eu

if [ $# -lt 2 ]; then
    echo "usage: $0 SCRIPT JOBS [SBATCH OPTIONS]" >&2
    exit 2
fi
ECS=${ECS:-ecs}
ECS_SCRIPT=$1
ECS_OUT=out/$(basename "$1" .csx)
export ECS ECS_SCRIPT ECS_OUT
last=$(($2 - 1))
shift 2
mkdir -p "$ECS_OUT"

# `exec` lets Slurm's SIGTERM reach ecs, which then saves a checkpoint and closes its files.
array=$(sbatch --parsable --job-name=ecs --array="0-$last" --requeue --open-mode=append --output="$ECS_OUT/log-%a.txt" "$@" \
    --wrap 'exec "$ECS" run "$ECS_SCRIPT" --out "$ECS_OUT" --resume')
array=${array%%;*}

merge=$(sbatch --parsable --job-name=ecs-merge --dependency="afterany:$array" --output="$ECS_OUT/log-merge.txt" "$@" \
    --wrap 'exec "$ECS" merge "$ECS_OUT" --out "$ECS_OUT/merged"')
echo "Submitted the array $array and its merge $merge. The result will be in $ECS_OUT/merged."
