#!/bin/bash
# Stands in for the Slurm command that it is linked as, with its state in the folder $STAND_INS:
#   calls        every call
#   job-ID       the job's log pattern, script and argument, one to a line
#   script-ID    Slurm's copy of the script
#   env-ID       its environment
#   queue        CLUSTER|JOB|TASK|STATE|REASON|DIRECTORY for each task
#   cluster      the local cluster's name, if not "home"
#   down-NAME    makes that command fail
# Jobs are numbered from 101 and never start by themselves.
cd "$STAND_INS" || exit
name=${0##*/}
echo "$name $*" >>calls
touch queue
[[ ! -e down-$name ]] || { echo "$name: error: Unable to contact slurm controller" >&2 && exit 1; }
words=("$@")

# The value of the last such option.
option() { printf '%s\n' "${words[@]}" | sed -n "s/^--$1=//p" | tail -n 1; }
chosen=$(option clusters)
chosen=${chosen:-${SLURM_CLUSTERS:-}}
cluster=${chosen##*,}
cluster=${cluster:-$(cat cluster 2>/dev/null || echo home)}

case $name in
sbatch)
    array=$(option array) trouble=$(option comment)
    if [[ $(option partition) == typo || ($array && $trouble == refuse-array) ]]; then
        echo "sbatch: error: invalid partition" >&2 && exit 1
    fi
    id=$((101 + $(find . -maxdepth 1 -name 'job-*' | wc -l)))
    while [[ $1 != *.sh ]]; do shift; done
    cp "$1" "script-$id"
    printf '%s\n' "$(option output)" "$PWD/script-$id" "${@:2}" >"job-$id"
    env >"env-$id"
    for task in $(if [[ $array ]]; then seq -f "${id}_%g" 0 "${array#0-}"; else echo $id; fi); do
        echo "$cluster|$id|$task|PENDING|Priority|$(option chdir)"
    done >>queue
    case ${array:+$trouble} in
    lose-answer) echo "sbatch: error: Socket timed out" >&2 && exit 1 ;;
    hang) exec sleep 170 ;;
    esac
    echo "$id${chosen:+;$cluster}"
    ;;
squeue)
    [[ -z ${SQUEUE_PARTITION:-} ]] || exit 0
    if [[ $(option jobs) ]]; then
        grep "^$cluster|$(option jobs)|" queue | cut -d '|' -f 4,6 | tr '|' ' ' | grep . ||
            { echo "slurm_load_jobs error: Invalid job id specified" >&2 && exit 1; }
    else
        sed -n "s/^$cluster|//p" queue
    fi
    ;;
scancel)
    state=$(option state)
    for id in "$@"; do
        [[ $id == -* ]] || sed -i -E "s/^($cluster\|$id\|[0-9_]+)\|${state:-[A-Z]+}\|/\1|CANCELLED|/" queue
    done
    ;;
scontrol) [[ $1 != show ]] || echo "ClusterName             = $cluster" ;;
esac
