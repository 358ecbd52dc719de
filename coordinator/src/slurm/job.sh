
# Slurm's commands must reach this job's own cluster, and list its jobs unfiltered.
unset SLURM_CLUSTERS "${!SQUEUE_@}"
note=$submission/faults/$task
tries=$(head -n 1 "$note" 2>/dev/null)
most_tries=3 most_crashes=20 most_requeues=100

# USR1 warns of the time limit, and comes to this shell alone.
ending='' pid=''
trap 'ending=time-limit; kill -TERM "$pid" 2>/dev/null' USR1
trap 'ending=${ending:-told}; kill -TERM "$pid" 2>/dev/null' TERM INT

printed() { tail -c "+$((log_bytes + 1))" "$log" 2>/dev/null; }
# With the user's own --output or --error. The log is still written, since it is read here and by `status`.
logs_elsewhere() { [[ ! /dev/stderr -ef $log ]]; }
said() { printed | grep -q "$1"; }
runs_done() { grep -so -m 1 '"runs_done": [0-9]*' "$snapshot" || echo '"runs_done": 0'; }
has_stored_runs() { [[ $(runs_done) != "$runs_before" ]]; }
was_waiting_for_workers() { [[ $role == coordinator ]] && said ' runs (' && ! said '%), merging'; }
has_crashed() { ((status > 2 && status != 126 && status != 127 && status != 130)); }

run_program() {
    log_bytes=$(stat -c %s "$log" 2>/dev/null) runs_before=$(runs_done)
    if logs_elsewhere; then program 2>>"$log" & else program & fi
    pid=$!
    [[ -z $ending ]] || kill -TERM "$pid"
    # A trap cuts a wait short.
    while kill -0 "$pid" 2>/dev/null; do wait "$pid"; done
    wait "$pid"
    status=$?
    if logs_elsewhere; then printed >&2; fi
}

# Notes a fault for `foilborne status`. Succeeds if another try is due, and could be counted.
fault() {
    tries=$((tries + 1))
    printf '%s\n' "$tries" "$1" "$(printed | tail -n 40)" >"$note" && ((tries < most_tries))
}

# Slurm uses ids again, so the working directory must match too.
coordinator_state() {
    local answer
    if ! answer=$(squeue --noheader --states=all --jobs="$coordinator" --format='%T %Z' 2>&1); then
        if [[ $answer == *'Invalid job id'* ]]; then echo gone; else echo unknown; fi
        return
    fi
    case $(grep -F " $submission" <<<"$answer") in
    PENDING* | REQUEUE* | RESV_DEL_HOLD* | SPECIAL_EXIT*) echo queued ;;
    '' | BOOT_FAIL* | CANCELLED* | COMPLETED* | DEADLINE* | FAILED*) echo gone ;;
    NODE_FAIL* | OUT_OF_MEMORY* | PREEMPTED* | TIMEOUT*) echo gone ;;
    *) echo running ;;
    esac
}

# Slurm answers a requeue with TERM, and forgets a dependency once it has been met. Only a queued job
# can be given a new one, and this one cannot start again until this script has ended.
requeue() {
    ((${SLURM_RESTART_COUNT:-0} < most_requeues)) || return
    (
        trap '' TERM
        scontrol requeue "$task" || exit
        [[ $role != worker ]] || scontrol update JobId="$task" Dependency="after:$coordinator"
        true
    )
}

if [[ $role == worker ]]; then
    case $(coordinator_state) in
    queued) echo "the coordinator is queued; going back to the queue" && requeue && exit ;;
    # Another may have been started by hand.
    gone) patience=0 ;;
    esac
fi

# A program that crashed at its work is started again, so that one bad chunk cannot use up all the jobs.
for ((crashes = 1; ; crashes++)); do
    run_program
    if [[ -n $ending ]] || ! has_crashed; then break; fi
    if [[ $role == worker ]]; then said 'joined the coordinator'; else has_stored_runs; fi &&
        ((crashes < most_crashes)) && continue
    fault "it crashed with status $status" || exit "$status"
done

if ((status == 0)); then
    rm -f "$note"
elif [[ $ending == time-limit ]]; then
    # Slurm requeues a job that it pre-empts or whose node fails, but not one that runs out of time.
    if has_stored_runs || was_waiting_for_workers; then
        rm -f "$note"
        requeue || fault "it reached its time limit, and could not be requeued"
    else
        fault "it reached its time limit with nothing stored, so --time is too short" && requeue
    fi
elif [[ -n $ending ]] || ((status == 130)); then
    :
elif [[ $role != worker ]] || ((status == 2)); then
    fault "it exited with status $status"
elif ! said 'worker started'; then
    # Another node may be able to.
    fault "it could not start (status $status)" && requeue
else
    case $(coordinator_state) in
    queued)
        # It has worked until the coordinator left, so any earlier fault has passed.
        if said 'joined the coordinator'; then rm -f "$note"; fi
        requeue || fault "its coordinator is queued, and it could not be requeued"
        ;;
    gone) echo "the coordinator's job has ended" && status=0 ;;
    *) fault "it exited with status $status" && requeue ;;
    esac
fi
exit "$status"
