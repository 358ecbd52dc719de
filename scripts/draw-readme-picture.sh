#!/usr/bin/env bash
# Makes docs/report.png again: the answer and polar plots of the ferry example's report.
#
#   scripts/draw-readme-picture.sh [RESULTS]
#
# RESULTS is a finished campaign of examples/ferry/study.toml; without it, one is flown.
# FOILBORNE names the program and CHROMIUM the browser, if they are not on PATH under those names.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
foilborne=${FOILBORNE:-foilborne}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

results=${1:-$scratch/out}
[ $# -gt 0 ] || "$foilborne" run "$root/examples/ferry/study.toml" -o "$results" >/dev/null

# Hides all but the heading, the start of the answer and the first set of polar plots.
hidden='nav, footer, section:not(#verdict, #envelope), #verdict > :is(.scroll, p.note),
  #verdict li:nth-child(n+5), #envelope > :is(p, h3), #envelope > .figures ~ *'
{
  cat "$results/report.html"
  echo "<style>$hidden { display: none } body { padding-top: 16px } ul { max-width: none }
    #envelope h2 { margin-top: 16px }</style>"
} >"$scratch/page.html"

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --hide-scrollbars "--user-data-dir=$scratch/browser")
# Chromium will not start as root with its sandbox on.
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
"${CHROMIUM:-chromium}" "${flags[@]}" --window-size=920,1060 \
  "--screenshot=$root/docs/report.png" "file://$scratch/page.html"
