#!/bin/bash
# Starts a single-node Slurm on loopback, runs a campaign in both modes while cancelling,
# requeueing, holding and crashing its jobs, and compares the results with a local run. Then it checks
# what else the program assumes of Slurm.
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
log_says_times() { (($(grep -c "$2" "$3") == $1)); }
queue_says() { [[ $(squeue -h -r -j "$1" -o '%T %r' | sort -u) == "$2" ]]; }

# status_says DIR PATTERN...
status_says() {
    local pattern
    "$foilborne" status "$1" >status.txt
    for pattern in "${@:2}"; do grep -qE "$pattern" status.txt || fail "no \"$pattern\" in: $(<status.txt)"; done
}

# refused STATUS WORDS DIR FLAGS...
refused() {
    local status=0
    "$foilborne" slurm study.toml -o "${@:3}" 2>refusal || status=$?
    { ((status == $1)) && log_says "$2" refusal; } || fail "${*:3} gave $status: $(<refusal)"
}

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
EnforcePartLimits=ALL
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
    local out="with 100% workers, %j and %A_%a" threads=$(($(nproc) < 2 ? 1 : 2))
    submit "$out" --workers 3 --listen 127.0.0.1 --tls --patience 8 -- --cpus-per-task=2 --time=30
    local coordinator=$first workers=$second logs=$out/logs task frozen
    for task in 0 1 2; do wait_until 60 log_says joined "$logs/worker-${workers}_$task.log"; done
    wait_until 60 has_chunks "$out" 1
    status_says "$out" "^State +running" "threads: $((3 * threads))," "worker $workers +running +0 +3 +0"

    scancel "${workers}_0"
    kill -KILL "$(process_of "${workers}_1")"
    # What Slurm does a minute before the time limit.
    scancel --batch --signal=USR1 "${workers}_2"
    wait_until 60 log_says_times 2 joined "$logs/worker-${workers}_1.log"
    # It must not finish the campaign while the other is requeued.
    frozen=$(process_of "${workers}_1")
    kill -STOP "$frozen"
    wait_until 60 log_says_times 2 joined "$logs/worker-${workers}_2.log"
    scontrol requeuehold "$coordinator"
    kill -CONT "$frozen"

    wait_until 60 queue_says "$workers" "PENDING Dependency"
    status_says "$out" "^State +queued" "coordinator $coordinator +queued .*held" "worker $workers +queued +2 +0 +0"
    local starts=(1 2 2)
    for task in 0 1 2; do
        log_says_times "${starts[task]}" "worker started" "$logs/worker-${workers}_$task.log" ||
            fail "worker $task did not start ${starts[task]} times"
    done
    scontrol release "$coordinator"
    wait_until 300 queue_is_empty
    log_says "was lost" "$logs"/coordinator-*.log || fail "the coordinator did not miss the killed worker"
    log_says resuming "$logs"/coordinator-*.log || fail "the coordinator did not resume"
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
    status_says shards "^State +failed" "merge $second failed" "are missing"
    [[ ! -e shards/runs.parquet ]] || fail "an incomplete campaign was merged"

    submit shards --shards 3
    wait_until 300 queue_is_empty
    same_as_expected shards
}

check_second_submission() {
    submit held --listen 127.0.0.1 -- --hold
    status_says held "^State +queued" "coordinator $first +queued .*JobHeldUser"
    SQUEUE_STATES=running refused 2 "coordinator $first, worker $second" held -- --partition=typo
    scancel "$first" "$second"
    wait_until 30 queue_is_empty
    status_says held "^State +stopped" "coordinator $first +gone .*CANCELLED"

    # The node has no 64 CPUs, so only the coordinator is taken.
    local bystander
    bystander=$(sbatch --parsable --hold --output=/dev/null --wrap=true)
    SCANCEL_PARTITION=other refused 1 "did not take the worker job" held --listen 127.0.0.1 -- --hold -c 64
    [[ $(squeue -h -o %i) == "$bystander" ]] || fail "the queue holds: $(squeue -h)"
    scancel "$bystander"
}

check_submitting_from_a_job() {
    local parent
    rm submitted
    parent=$(sbatch --parsable --array=5 -c 2 --output=parent.log \
        --wrap="'$foilborne' slurm study.toml -o nested --workers 1 --listen 127.0.0.1 >submitted")
    wait_until 60 log_says "To stop" submitted
    { read -r first && read -r second; } < <(awk '/^Submitted/ { print $NF }' submitted)
    wait_until 60 log_says "joined" "nested/logs/worker-${second}_0.log"
    local job
    for job in "$first" "${second}_0"; do
        ! tr '\0' '\n' <"/proc/$(process_of "$job")/environ" |
            grep -E "^SLURM_(CPUS_PER_TASK=2|ARRAY_JOB_ID=$parent$)" || fail "job $job inherited that"
    done
    scancel --batch --signal=USR1 "$first"
    wait_until 30 has_restarted "$first"
    ! has_restarted "${parent}_5" || fail "the parent was requeued"
    scancel "$first" "$second"
    wait_until 60 queue_is_empty
}

has_restarted() { [[ $(scontrol show job "$1") == *Restarts=1* ]]; }

check_worker_that_cannot_start() {
    cp "$foilborne" program
    foilborne=$scratch/program submit broken --workers 1 --listen 127.0.0.1 --patience 1 -- --hold
    rm program
    cat >program <<PROGRAM
#!/bin/bash
[[ \$1 != work ]] || { echo "version GLIBC_2.35 not found" >&2 && exit 1; }
exec '$foilborne' "\$@"
PROGRAM
    chmod +x program
    scontrol release "$first,$second"
    wait_until 60 log_says GLIBC "broken/logs/worker-${second}_0.log"
    wait_until 30 has_restarted "${second}_0"
    status_says broken "^State +failing" "worker $second +failing"
    wait_until 120 queue_is_empty
    status_says broken "^State +failed" "${second}_0 failed 3 times.*worker-${second}_0.log" GLIBC "no worker is left"
    log_says_times 3 GLIBC "broken/logs/worker-${second}_0.log" || fail "it was not tried three times"
}

check_tasks_of_a_step() {
    sbatch --wait --ntasks=4 --output=step.log --wrap="srun '$foilborne' work absent.json --patience 0" >/dev/null || true
    log_says_times 4 "threads: 1," step.log || fail "four tasks did not share four CPUs: $(<step.log)"
}

# Long enough to be still running when the jobs are disturbed.
write_study $((80 * ($(nproc) < 8 ? $(nproc) : 8))) "4 min"
start_slurm
check_workers
check_shards
check_second_submission
check_submitting_from_a_job
check_worker_that_cannot_start
check_tasks_of_a_step
echo "slurm: both modes match a local run, and faults end as they should"
