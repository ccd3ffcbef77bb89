#!/bin/bash
# Showers Les Houches files with the Pythia 8 in a folder. `dotnet fsi build.fsx pythia FOLDER` runs this.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
pythia=$1
for part in include/Pythia8/Pythia.h lib/libpythia8.a share/Pythia8/xmldoc; do
    if [[ ! -e $pythia/$part ]]; then
        echo "There is no $pythia/$part. Name the folder in which Pythia 8.3 is built or installed." >&2
        exit 1
    fi
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Pythia's classes differ with gzip, so the flag must be the one that it was built with.
gzip=()
if [[ $(nm -u "$pythia/lib/libpythia8.a" 2>/dev/null) == *gzopen* ]]; then gzip=(-DGZIP -lz); fi
g++ -std=c++11 -O1 -Wall -isystem "$pythia/include" -o "$work/shower" "$here/shower.cpp" "$pythia/lib/libpythia8.a" \
    "${gzip[@]}" -ldl -pthread
"$here/../../artifacts/ecs/ecs" run "$here/events.csx" --out "$work/events"
cd "$work/events"
files=(*.lhe)
"$work/shower" "$pythia/share/Pythia8/xmldoc" "${files[@]%.lhe}"
