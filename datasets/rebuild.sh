#!/bin/sh
# Rebuild the catalog that ships with the package, in datasets/reference or in the folder given.
# A second argument names the periods to count, for a quick trial that is not verified.
set -eu
target=${1:-$(dirname "$0")/reference}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export VUZA_CATALOG="$work/catalog"

vuza build 72-200 --complete
vuza build 420 900 --max-rows 150000
vuza build 72-1000 --max-rows 0
vuza build "${2:-72-1000}" --complete --max-rows 0
[ $# -gt 1 ] || vuza verify

rm -f "$VUZA_CATALOG/.lock"
mkdir -p "$target"
for name in manifest.json periods constructions kinds witnesses totals totals_by_size families \
    rhythms; do
    rm -rf "${target:?}/$name"
    mv "$VUZA_CATALOG/$name" "$target/"
done
