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
    "$foilborne" run study.toml -o expected >expected.log 2>&1
}

# same_as_expected DIR
same_as_expected() {
    cmp expected/runs.parquet "$1/runs.parquet" || fail "$1 has other runs"
    cmp expected/conditions.parquet "$1/conditions.parquet" || fail "$1 has other conditions"
}

# has_chunks DIR COUNT
has_chunks() {
    (($(find "$1/chunks" -type f 2>/dev/null | wc -l) >= $2))
}
