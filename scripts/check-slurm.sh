#!/bin/bash
# Starts a single-node Slurm on loopback, runs a campaign in both modes while cancelling,
# requeueing and crashing its jobs, and compares the results with a local run.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
# shellcheck source=scripts/campaign-common.sh
source "$(dirname "$0")/campaign-common.sh"
export SLURM_CONF=$scratch/slurm.conf

queue_is_empty() {
    local jobs
    jobs=$(squeue -h) && [[ -z $jobs ]]
}
node_is_idle() { [[ $(sinfo -h -o %t 2>/dev/null) == idle ]]; }
log_says() { grep -qs "$1" "${@:2}"; }

# The steps of a job outlive slurmd, so the jobs go first.
stop_slurm() {
    local status=$?
    if ((status != 0)); then
        timeout 20 scancel --partition=main || true
        (wait_until 20 queue_is_empty) || true
    fi
    clean_up $status
}

start_slurm() {
    # Not Slurm's usual ports, which a real one on this machine may have.
    local port=$((20000 + RANDOM % 10000))
    mkdir munge state spool
    chmod 755 "$scratch"
    cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge/sock,cred_expire=5
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/ctld.pid
SlurmdPidFile=$scratch/d.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
    mungekey -c -k munge/key
    munged --foreground --force --origin=127.0.0.1 --socket="$scratch/munge/sock" \
        --key-file="$scratch/munge/key" --pid-file="$scratch/munge/pid" \
        --seed-file="$scratch/munge/seed" >munge/log 2>&1 &
    wait_until 20 test -S munge/sock
    slurmctld -D -c >slurmctld.log 2>&1 &
    slurmd -D -N localhost >slurmd.log 2>&1 &
    trap stop_slurm EXIT
    wait_until 60 node_is_idle
}

# submit DIR FLAGS...: sets `first` and `second` to the two jobs' ids.
submit() {
    "$foilborne" slurm study.toml -o "$@" >submitted
    { read -r first && read -r second; } < <(awk '/^Submitted/ { print $NF }' submitted)
}

# process_of JOB: the id of the program that a job's script runs.
process_of() {
    local pid
    for pid in $(scontrol listpids "$(squeue -h -j "$1" -o %A)" | awk 'NR > 1 { print $1 }'); do
        if [[ $(readlink "/proc/$pid/exe") == "$foilborne" ]]; then echo "$pid"; fi
    done
}

check_workers() {
    local out="with 100% workers"
    submit "$out" --workers 3 --listen 127.0.0.1 --tls -- --cpus-per-task=2 --time=30
    local coordinator=$first workers=$second logs=$out/logs
    for task in 0 1 2; do wait_until 60 log_says joined "$logs/worker-${workers}_$task.log"; done
    wait_until 60 has_chunks "$out" 1
    "$foilborne" status "$out" | tee status.txt
    log_says "threads: 6" status.txt || fail "the workers did not take their allocation"

    scancel "${workers}_0"
    kill -KILL "$(process_of "${workers}_1")"
    # What Slurm does a minute before the time limit.
    scancel --batch --signal=USR1 "${workers}_2"
    wait_until 60 log_says "was lost" "$logs"/coordinator-*.log
    scontrol requeue "$coordinator"
    wait_until 300 queue_is_empty

    log_says resuming "$logs"/coordinator-*.log || fail "the coordinator did not resume"
    local task starts=(1 2 2)
    for task in 0 1 2; do
        (($(grep -c "worker started" "$logs/worker-${workers}_$task.log") == starts[task])) ||
            fail "worker $task did not start ${starts[task]} times"
    done
    same_as_expected "$out"
}

check_shards() {
    submit shards --shards 3
    local shards=$first
    for task in 0 1 2; do wait_until 60 log_says " runs (" "shards/logs/shard-${shards}_$task.log"; done
    wait_until 60 has_chunks shards 1
    scancel "${shards}_0"
    scontrol requeue "${shards}_1"
    wait_until 300 queue_is_empty
    log_says 0/3 shards/logs/merge-*.log || fail "the merge did not name the cancelled shard"
    [[ ! -e shards/runs.parquet ]] || fail "an incomplete campaign was merged"

    submit shards --shards 3
    wait_until 300 queue_is_empty
    same_as_expected shards
}

# Long enough to be still running when the jobs are disturbed.
write_study $((80 * ($(nproc) < 8 ? $(nproc) : 8))) "4 min"
start_slurm
check_workers
check_shards
echo "slurm: both modes match a local run"
