#!/bin/sh
# Runs a script as an array of Slurm jobs, and merges them when all have ended:
#
#     scripts/cluster/slurm.sh scripts/single-w.csx 20 --time=4:00:00 --cpus-per-task=8
#
# JOBS is their number, or Slurm's list of tasks, such as 20-39, 0-18:2 or 0-99%10. The options after it go to sbatch.
# Run it from a folder that the nodes share, with `ecs` on the PATH or named by ECS. The same command again finishes
# whatever was cut short: each job goes on from its checkpoint.
set -eu

refuse() {
    echo "$0: $1" >&2
    exit 2
}

# One word for the job's shell, whatever it holds.
quote() { printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"; }

[ $# -ge 2 ] || refuse "usage: $0 SCRIPT JOBS [SBATCH OPTIONS]"
script=$1
out=out/$(basename "$script" .csx)
[ -f "$script" ] || refuse "There is no script $script."
case $2 in
    '' | 0 | [!0-9]* | *[!0-9,:%-]*) refuse "JOBS is '$2'. Give a number from 1, or a list of tasks such as 0-18:2." ;;
    *[!0-9]*) tasks=$2 ;;
    *) tasks=0-$(expr "$2" - 1 || true) ;;
esac
shift 2
for option in "$@"; do
    case $option in
        -a* | --array*) refuse "$option would make the merge an array too. Give the tasks as JOBS." ;;
    esac
done

# Under --export=NONE a job sees none of our variables, not even PATH, so its command must hold all that it needs.
program=$(command -v "${ECS:-ecs}") || refuse "There is no program ${ECS:-ecs}. Put ecs on the PATH, or name it in ECS."
case $program in /*) ;; *) program=$PWD/$program ;; esac
ecs=$(quote "$program")
exports=
for name in DOTNET_ROOT ECS_CACHE; do
    if value=$(printenv "$name"); then exports="${exports}export $name=$(quote "$value"); "; fi
done
mkdir -p "$out"

# `exec` lets Slurm's SIGTERM reach ecs, which then saves a checkpoint and closes its files.
array=$(sbatch --parsable --job-name=ecs --array="$tasks" --requeue --open-mode=append --output="$out/log-%a.txt" "$@" \
    --wrap "${exports}exec $ecs run $(quote "$script") --out $(quote "$out") --resume")
array=${array%%;*}

merge=$(sbatch --parsable --job-name=ecs-merge --dependency="afterany:$array" --output="$out/log-merge.txt" "$@" \
    --wrap "${exports}exec $ecs merge $(quote "$out") --out $(quote "$out/merged")")
echo "Submitted the array $array and its merge $merge. The result will be in $out/merged."
