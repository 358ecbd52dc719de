# Sourced by the scripts that disturb a campaign and compare it with an undisturbed one.
# FOILBORNE names the program; the default is the release build.
# shellcheck shell=bash

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
foilborne=$(realpath "${FOILBORNE:-$repository/target/release/foilborne}")
scratch=$(mktemp -d)
cd "$scratch" || exit

# Ends this shell's own children, and keeps the scratch folder only after a failure.
clean_up() {
    local status=$1 children
    mapfile -t children < <(jobs -p)
    kill "${children[@]}" 2>/dev/null || true
    wait 2>/dev/null
    if ((status == 0)); then rm -rf "$scratch"; else echo "logs are in $scratch" >&2; fi
}
trap 'clean_up $?' EXIT
trap 'exit 130' INT TERM

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# wait_until SECONDS COMMAND...
wait_until() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        ((SECONDS < deadline)) || fail "still waiting for: ${*:2}"
        sleep 0.1
    done
}

# write_study RUNS DURATION: four conditions of the ferry, flown undisturbed into `expected`.
write_study() {
    cp "$repository/examples/ferry/craft.toml" .
    cat >study.toml <<STUDY
format = 1
craft = "craft.toml"
seed = 11
runs = $1
duration = "$2"

[sea]
spectrum = "jonswap"
components = 128

[sweep]
hs = [1.5, 4.0]
tp = 8
heading = [45, 180]
speed = "43 kn"
STUDY
    fly_expected
}

# The same for a study whose stored runs decide what is flown next. It searches for the limit of a
# held probe, by its rare broaches.
write_steered_study() {
    cp "$repository/examples/validation/rice/craft.toml" .
    cat >study.toml <<STUDY
format = 1
craft = "craft.toml"
seed = 11
free = []
runs = { min = 4, max = 32 }
settle = 16
duration = 300
step = 0.08

[sea]
spectrum = "pierson-moskowitz"
components = 16
frequency_range = ["0.5 rad/s", "1.6 rad/s"]

[sweep]
hs = { from = 1.0, to = 1.6, resolution = 0.05 }
tp = [7, 9]
heading = 180
speed = "0.5 m/s"

[criteria]
broaches_per_hour = 3

[rare]
event = "broach"
window = 8
precision = "25%"
STUDY
    fly_expected
}

fly_expected() {
    rm -rf expected
    "$foilborne" run study.toml -o expected >expected.log 2>&1
}

# same_as_expected DIR
same_as_expected() {
    local table
    for table in expected/*.parquet; do
        cmp "$table" "$1/${table#*/}" || fail "$1 has another ${table#*/}"
    done
}

# has_chunks DIR COUNT
has_chunks() {
    (($(find "$1/chunks" -type f 2>/dev/null | wc -l) >= $2))
}
