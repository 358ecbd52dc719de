#!/usr/bin/env bash
# Builds the wheel, installs it in a clean environment, and runs the example and the tests there.
# If FOILBORNE names another build of the program, the wheel's tables must have that one's bytes.
set -euo pipefail
"$(dirname "$0")/build-wheel.sh"
other_build=${FOILBORNE:+$(realpath "$FOILBORNE")}
FOILBORNE_SAMPLES=$(realpath -m "${FOILBORNE_SAMPLES:-none}")
export FOILBORNE_SAMPLES
# shellcheck source=scripts/wheel-common.sh
source "$(dirname "$0")/wheel-common.sh"

wheel=$(echo "$repository"/target/wheels/foilborne-*-py3-none-manylinux_2_28_*.whl)
python3 -m zipfile -e "$wheel" unpacked
glibc=$(readelf --version-info unpacked/*.data/scripts/foilborne | grep -o 'GLIBC_[A-Z0-9_.]*' | sort -V | tail -1)
[[ $(printf '%s\n' "$glibc" GLIBC_2.28 | sort -V | tail -1) == GLIBC_2.28 ]] || fail "the program needs $glibc"

(cd "$repository" && cp -r --parents -t "$scratch" \
    python/{pyproject.toml,example,tests} results/tests/format-1 examples/ferry/craft.toml)
leave_rust_behind
install() { pip install -q --no-compile --disable-pip-version-check -c "$repository/scripts/requirements.txt" "$@"; }

# At first alone, to show that it asks for all that it needs.
install "$wheel"
foilborne init boat >/dev/null
python -c 'import foilborne; foilborne.stability("boat/study.toml", cg_limits=False)'

install -r python/tests/requirements.txt
python python/example/envelope.py examples/ferry/craft.toml python/example/made-up-buoy.txt example
[[ -s example/envelope.png ]] || fail "the example drew nothing"
if [[ $other_build ]]; then
    "$other_build" run example/buoy/inputs/study.toml -o other >other.log 2>&1
    for table in other/*.parquet; do cmp "$table" "example/buoy/${table#other/}"; done
fi
pytest -q python/tests
echo "wheel: ${wheel##*/} needs $glibc, and works without Rust"
