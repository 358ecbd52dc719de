#!/bin/bash
# Builds the program for 64-bit ARM, flies some studies under emulation, and checks that their tables
# have the bytes that this machine's build gives.
# Needs Debian's rustc-web, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user.
set -euo pipefail
# shellcheck source=scripts/campaign-common.sh
source "$(dirname "$0")/campaign-common.sh"
target=aarch64-unknown-linux-gnu
build=$repository/target/arm

# Debian's standard library for ARM, unpacked beside the build so that the machine stays as it is.
fetch_standard_library() {
    local version apt=(-qq -o APT::Architectures::=arm64 -o Dir::State::Lists="$scratch/lists" -o Dir::Cache="$scratch")
    version=$(dpkg-query --show --showformat='${Version}' rustc-web)
    sysroot=$build/sysroot-$version
    [[ ! -d $sysroot ]] || return 0
    mkdir -p lists/partial
    apt-get "${apt[@]}" update
    apt-get "${apt[@]}" download "libstd-rust-web-dev:arm64=$version"
    dpkg-deb --extract libstd-rust-web-dev_*_arm64.deb unpacked
    mkdir -p sysroot/lib/rustlib "$build"
    mv "$(find unpacked -type d -path "*/rustlib/$target")" sysroot/lib/rustlib
    mv sysroot "$sysroot"
}

# The engine is optimised in this profile too.
build_for_arm() {
    RUSTC=/usr/bin/rustc \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUSTFLAGS="--sysroot=$sysroot" \
        cargo build --locked --manifest-path "$repository/Cargo.toml" --target $target --target-dir "$build"
}

on_arm() { FOILBORNE_SIMD=neon qemu-aarch64 -L /usr/aarch64-linux-gnu "$build/$target/debug/foilborne" "$@"; }

# compare NAME CRAFT: flies the study on standard input. Emulation is some 200 times slower, so each is tiny.
compare() {
    local table
    { echo "craft = '$repository/examples/$2/craft.toml'" && cat; } >"$1.toml"
    "$foilborne" run "$1.toml" -o "$1-here" >"$1-here.log" 2>&1 || fail "$1 does not fly here"
    on_arm run "$1.toml" -o "$1-arm" --threads 1 >"$1-arm.log" 2>&1 || fail "$1 does not fly on ARM"
    for table in runs estimates; do
        [[ $table == runs || -e $1-here/$table.parquet ]] || continue
        cmp "$1"-{here,arm}/$table.parquet || fail "$1 has other $table on ARM"
    done
    echo "same: $1"
}

fetch_standard_library
build_for_arm

compare waves ferry <<'STUDY'
runs = 2
duration = 20
settle = 16
sea = { spectrum = "jonswap", spreading = "cos2", components = 64, tp = 8 }
sweep = { hs = [1.5, 4], heading = [45, 180], speed = "43 kn" }
STUDY

compare take-off ferry <<'STUDY'
manoeuvre = "take-off"
runs = 4
duration = 35
settle = 12
sea = { spectrum = "pierson-moskowitz", components = 32, tp = 6 }
sweep = { hs = 1.5, heading = 135, speed = "43 kn" }
STUDY

compare failure ferry <<'STUDY'
runs = 2
duration = 12
settle = 12
sea = { spectrum = "jonswap", components = 32, tp = 6 }
sweep = { hs = 1, heading = 90, speed = "43 kn" }
failure = [{ name = "flap", at = "2 s", surface = "forward_flap", kind = "hard-over", to = "min" }]
STUDY

probe='free = []
settle = 16
step = 0.08
sea = { spectrum = "pierson-moskowitz", tp = 8, components = 16, frequency_range = ["0.5 rad/s", "1.6 rad/s"] }'

compare search validation/rice <<STUDY
$probe
runs = { min = 4, max = 16 }
duration = 60
sweep = { hs = { from = 1.6, to = 2.4, resolution = 0.1 }, heading = 180, speed = "0.5 m/s" }
criteria = { broaches_per_hour = 100 }
STUDY

compare rare validation/rice <<STUDY
$probe
runs = 4
duration = 60
sweep = { hs = 1.5, heading = 180, speed = "0.5 m/s" }
rare = { event = "broach", window = 8, budget = "2 h" }
STUDY
echo "arm: every run and estimate has the bytes that it has on $(uname -m)"
