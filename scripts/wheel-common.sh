# Sourced by the scripts that install the Python package as a user would, outside the checkout.
# shellcheck shell=bash

# For its scratch folder. The program that it names is not used, and need not have been built.
# shellcheck source=scripts/campaign-common.sh
FOILBORNE=unused source "$(dirname "${BASH_SOURCE[0]}")/campaign-common.sh"

unset PYTHONPATH
"${PYTHON:-python3}" -m venv environment
environment=$PWD/environment

# From here on the path holds only the environment and the few tools that these scripts need.
leave_rust_behind() {
    mkdir tools
    ln -s -t tools "$(command -v cmp)" "$(command -v rm)" "$(command -v uname)"
    export PATH=$environment/bin:$PWD/tools
    hash -r
    ! command -v cargo || fail "cargo is still on the path"
}
