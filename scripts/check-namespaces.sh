#!/bin/bash
# Checks what needs a network and a disk of its own: a coordinator off loopback with a worker on
# another host, a link that goes down, a takeover from another host, a disk that is really full or
# read-only, and being a container's first process.
# Everything happens in namespaces that end with the script. Needs root and iproute2.
set -euo pipefail
if [[ ${1:-} != --inside ]]; then
    exec unshare --net --mount --uts --pid --fork --kill-child --mount-proc bash "$0" --inside
fi
# shellcheck source=scripts/campaign-common.sh
source "$(dirname "$0")/campaign-common.sh"

# This host has two networks, and the other host, `node`, is on only one of them.
make_network() {
    hostname localhost
    mount -t tmpfs none /run
    ip netns add node
    ip link add near type veth peer name far netns node
    ip link add office type bridge
    ip address add 192.0.2.1/24 dev near
    ip address add 198.51.100.1/24 dev office
    ip -n node address add 192.0.2.2/24 dev far
    for link in lo near office; do ip link set $link up; done
    for link in lo far; do ip -n node link set $link up; done
}

check_remote_worker() {
    "$foilborne" serve study.toml -o remote --listen 0.0.0.0 --lease 2 >serve.log 2>&1 &
    local coordinator=$!
    ip netns exec node "$foilborne" work remote/access.json --trust-finished --threads 1 >work.log 2>&1 &
    local worker=$!
    wait_until 60 has_chunks remote 1
    ip link set near down
    grep -q "BEGIN CERTIFICATE" remote/access.json || fail "no TLS off loopback"
    [[ $(stat -c %a remote/access.json) == 600 ]] || fail "others can read the access file"
    wait_until 30 grep -q "was silent" serve.log
    ip link set near up
    wait $coordinator || fail "the coordinator failed"
    wait $worker || fail "the worker failed"
    same_as_expected remote
}

# With process ids of its own, the first coordinator is as good as on another host.
check_takeover() {
    unshare --pid --fork --kill-child --mount-proc "$foilborne" serve study.toml -o moved >first.log 2>&1 &
    local first=$! status=0
    wait_until 30 test -e moved/access.json
    "$foilborne" run study.toml -o moved >second.log 2>&1 || status=$?
    ((status == 2)) || fail "a second coordinator was let in"
    kill -KILL $first
    wait $first 2>/dev/null || true
    "$foilborne" run study.toml -o moved >third.log 2>&1 || fail "no takeover"
    same_as_expected moved
}

# The disk grows a little each time, so that it fills at every stage of the campaign in turn.
check_full_disk() {
    mkdir disk
    mount -t tmpfs -o size=4k none disk
    local size=4 status stops=0
    while true; do
        status=0
        "$foilborne" run study.toml -o disk/out >disk.log 2>&1 || status=$?
        ((status != 0)) || break
        { ((status == 1)) && grep -q "No space left" disk.log; } || fail "at $size kB: $(cat disk.log)"
        stops=$((stops + 1)) size=$((size + 4 + size / 8))
        ((size < 100000)) || fail "the campaign never fits"
        mount -o remount,size=${size}k disk
    done
    ((stops > 5)) || fail "the disk was hardly ever full"
    same_as_expected disk/out
    umount disk
}

check_read_only() {
    mkdir shelf
    mount --bind expected shelf
    mount -o remount,bind,ro shelf
    ! touch shelf/probe 2>/dev/null || fail "the mount is not read-only"
    local command
    for command in status report; do
        cmp <("$foilborne" $command expected --json 2>/dev/null) <(TMPDIR=shelf "$foilborne" $command shelf --json 2>shelf.log) ||
            fail "$command differs on a read-only folder: $(cat shelf.log)"
    done
    umount shelf
}

child_of() { { grep -slP "^PPid:\t$1\$" /proc/[0-9]*/status || true; } | cut -d / -f 3 | grep .; }
is_blocked() { grep -qsE 'wait_for_partner|fifo_open|pipe_w' /proc/"$1"/task/*/wchan; }

# To be there when it is signalled, a command opens a pipe that nobody writes or prints to a full one.
check_first_process() {
    mkdir -p stuck/state/plan-1
    mkfifo full stuck/state/plan-1/campaign.json
    exec 3<>full
    dd if=/dev/zero of=full oflag=nonblock bs=4096 count=1024 2>/dev/null || true
    local line outer inner status
    for line in {merge,report,status}" "{stuck,expected} {run,serve,slurm}" study.toml -o stuck" \
        {run,serve}" study.toml -o expected" {check,sea}" study.toml" "replay stuck --condition 0 --run 0" "schema craft"; do
        # shellcheck disable=SC2086
        unshare --pid --fork --kill-child --mount-proc "$foilborne" $line >full 2>first.log &
        outer=$! status=0
        wait_until 30 child_of $outer >/dev/null
        inner=$(child_of $outer)
        wait_until 30 is_blocked "$inner"
        kill -TERM "$inner"
        wait_until 30 test ! -e "/proc/$inner"
        wait $outer || status=$?
        ((status == 130)) || fail "$line gave $status as process 1"
    done
}

write_study 64 "2 min"
make_network
check_remote_worker
check_takeover
check_full_disk
check_read_only
check_first_process
echo "namespaces: a remote worker, a takeover and a full disk all match a local run; read-only folders and process 1 work"
