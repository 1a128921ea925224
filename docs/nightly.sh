#!/bin/sh
# Usage: nightly.sh BASKET CLOSES
set -eu
export INDEXCALC_BASKET="$1"

indexcalc update "$2" --quiet --strict
indexcalc publish --quiet --strict --max-age "${MAX_AGE:-5}"
indexcalc compute --quiet --output "$(dirname "$1")/latest.json"
