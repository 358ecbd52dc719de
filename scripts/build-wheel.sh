#!/usr/bin/env bash
# Builds the Python wheel into target/wheels, for any Linux with glibc 2.28 or later.
# Needs cargo, and `pip install maturin ziglang`: Zig links against an older glibc than this one.
set -euo pipefail
cd "$(dirname "$0")/.."
wheels=$PWD/target/wheels

# Apart from cargo's own builds, whose other linker would make each start afresh.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target/wheel}
rm -f "$wheels"/foilborne-*.whl
cd python
maturin build --profile "${WHEEL_PROFILE:-release}" --zig --compatibility manylinux_2_28 --out "$wheels"
