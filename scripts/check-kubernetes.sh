#!/bin/bash
# Validates the manifests. Needs kubernetes-validate, from PyPI, on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."
kubernetes-validate --strict deploy/kubernetes/*.yaml
