#!/bin/bash
# Has the HepMC3 library and hyparquet read every kind of event file that ecs writes.
# `dotnet fsi build.fsx interop` runs this.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
ecs=$here/../../artifacts/ecs/ecs
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if ! echo '#include <HepMC3/Version.h>' | g++ -E -x c++ - >/dev/null 2>&1; then
    if ! command -v apt-get >/dev/null; then
        echo "This check needs g++ and the HepMC3 library with its headers. Install them, and run it again." >&2
        exit 1
    fi
    echo "Installing g++ and libhepmc3-dev"
    root=$([ "$(id -u)" = 0 ] || echo sudo)
    $root apt-get update -qq
    $root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq g++ libhepmc3-dev >/dev/null
fi

if ! command -v npm >/dev/null; then
    echo "This check needs Node.js and npm. Install them, and run it again." >&2
    exit 1
fi

cd "$work"
for reader in reader hepmc2; do g++ -std=c++17 -Wall -Werror -o $reader "$here/$reader.cpp" -lHepMC3; done
npm install --prefix . --no-audit --no-fund --ignore-scripts --loglevel=error hyparquet@1.31.5 >/dev/null
cp "$here/parquet.mjs" .
"$ecs" run "$here/events.csx" --out one
for job in 0 1; do "$ecs" run "$here/events.csx" --out jobs --job $job/2; done
"$ecs" merge jobs/job-0 jobs/job-1 --out merged >/dev/null
for folder in one merged; do "$ecs" run "$here/expected.csx" --out list-$folder -- $folder; done >expected.txt

passed=0
failed=0
count() { if "$@"; then passed=$((passed + 1)); else failed=$((failed + 1)); fi; }

# HepMC2 and Parquet are compared with another format's file of the same run.
check() {
    local file=$1 original=$2
    local run=${original%.*}
    case $file in
        *.hepmc2) ./hepmc2 "$file" "${run%-packed}.hepmc" "$here/events.csx" ;;
        *.parquet) node parquet.mjs "$file" "$run.lhe" "$run.hepmc" ;;
        *) ./reader "$file" "${@:3}" ;;
    esac
}

# This version of the library reads no gzip itself.
reads() {
    local file=$1
    printf '%-36s' "$file"
    if [[ $file == *.gz ]]; then gzip -d "$file" || return; fi
    check "${file%.gz}" "${file%.gz}" "${@:2}"
}

# The reader must notice damage, or its approval would mean nothing.
refuses() {
    local file=$1 edit=$2
    LC_ALL=C sed -E "$edit" "one/$file" >"damaged-$file"
    printf '%-36s' "damaged-$file"
    # shellcheck disable=SC2046
    check "damaged-$file" "one/$file" $(grep "^one/$file " expected.txt | cut -d' ' -f2-) >verdict.txt || true
    sed 's/^FAILED/refused, as it should be/' verdict.txt
    grep -q '^FAILED' verdict.txt
}

while read -r -a line; do count reads "${line[@]}"; done <expected.txt
count refuses weighted.lhe '/^22 1 /s/^(([^ ]+ ){6})\+/\1-/'
count refuses weighted.hepmc '/^E 1000 /,$d'
count refuses weighted.hepmc2 '/^P [0-9]+ 22 /s/^(([^ ]+ ){3})\+/\1-/'
count refuses weighted.parquet 's/weight_NoScreening/weight_NoScreenin_/g'

echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
