
# Slurm signals this shell, not its children. USR1 warns of the time limit.
ending=
trap 'ending=time-limit; kill -TERM "$pid" 2>/dev/null' USR1
trap 'ending=${ending:-told}; kill -TERM "$pid" 2>/dev/null' TERM INT

# A program that crashed is started again, so that one bad chunk cannot use up all the jobs.
for _ in {1..20}; do
    program &
    pid=$!
    # A trap cuts a wait short.
    while kill -0 "$pid" 2>/dev/null; do wait "$pid"; done
    wait "$pid"
    status=$?
    if [[ -n $ending ]] || ((status <= 2 || status == 130)); then break; fi
done

# Slurm requeues a job that it pre-empts or whose node fails, but not one that runs out of time.
if ((status != 0 && ${SLURM_RESTART_COUNT:-0} < 100)); then
    if [[ $ending == time-limit ]] || { ((status == 1)) && coordinator_is_queued; }; then
        task=${SLURM_ARRAY_TASK_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
        scontrol requeue "${task:-$SLURM_JOB_ID}"
    fi
fi
exit "$status"
