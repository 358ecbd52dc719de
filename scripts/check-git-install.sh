#!/usr/bin/env bash
# Installs the committed Python package from this repository's git URL, and flies a study with it.
# pip compiles the program, which takes minutes, so .ci/run leaves this out.
set -euo pipefail
# shellcheck source=scripts/wheel-common.sh
source "$(dirname "$0")/wheel-common.sh"

url="git+file://$repository@$(git -C "$repository" rev-parse HEAD)#subdirectory=python"
"$environment/bin/pip" install -q --no-cache-dir --disable-pip-version-check "$url"

leave_rust_behind
foilborne init boat >/dev/null
foilborne run boat/study.toml -o command >command.log 2>&1
python -c 'import foilborne; foilborne.run("boat/study.toml", "module", progress=False)'
cmp command/runs.parquet module/runs.parquet
echo "git: $url installs, and its module and command agree"
