#!/bin/bash
# Kills workers and the coordinator at random with SIGKILL, campaign after campaign, and checks
# that each campaign ends with the very tables of an undisturbed run. The study searches for a limit
# by rare events, so every restart must also take the same decisions.
# Usage: scripts/soak.sh [KILLS [SEED]]
set -euo pipefail
# shellcheck source=scripts/campaign-common.sh
source "$(dirname "$0")/campaign-common.sh"
kills_wanted=${1:-200}
RANDOM=${2:-1}
write_steered_study

# Place 0 is the coordinator, and the others are workers.
start() {
    if (($1 == 0)); then
        "$foilborne" serve study.toml -o out --chunk-size $((5 + RANDOM % 40)) >>coordinator.log 2>&1 &
    else
        "$foilborne" work out/access.json --trust-finished --threads $((1 + RANDOM % 2)) >>workers.log 2>&1 &
    fi
    pids[$1]=$!
}

has_ended() {
    ! kill -0 "${pids[0]}" 2>/dev/null
}

kills=0 coordinator_kills=0 campaigns=0 pids=()
while ((kills < kills_wanted)); do
    rm -rf out
    for place in 0 1 2 3; do start $place; done
    while ((kills < kills_wanted)); do
        printf -v pause '0.%03d' $((RANDOM % 400))
        sleep "$pause"
        has_ended && break
        place=$((RANDOM % 4))
        kill -KILL "${pids[place]}" 2>/dev/null || true
        status=0
        wait "${pids[place]}" 2>/dev/null || status=$?
        # Only a process that was still alive counts.
        if ((status == 137)); then
            kills=$((kills + 1))
            coordinator_kills=$((coordinator_kills + (place == 0)))
        elif ((status != 0)); then
            fail "process $place exited with $status"
        fi
        start $place
    done
    wait_until 600 has_ended
    for pid in "${pids[@]}"; do wait "$pid" || fail "a process exited with $?"; done
    same_as_expected out
    campaigns=$((campaigns + 1))
done
echo "soak: $kills kills, $coordinator_kills of the coordinator, in $campaigns campaigns; no run lost, doubled or changed"
