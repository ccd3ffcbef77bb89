#!/usr/bin/env bash
# Uses the packages of `build.fsx pack` as a user would, outside the checkout: the tool, and a C# and an F# project.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
packages=$root/artifacts/packages
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

quietly() {
    local output
    output=$("$@" 2>&1) && return
    printf '%s\nFAILED %s\n' "$output" "$*"
    exit 1
}

expect() {
    local pattern=$1 output
    shift
    output=$("$@" 2>&1) && grep -Eq "$pattern" <<<"$output" && echo "ok     $*" && return
    printf '%s\nFAILED %s: expected %s\n' "$output" "$*" "$pattern"
    exit 1
}

# NuGet would serve an earlier build of the same version from its cache, so this test has a cache of its own.
export NUGET_PACKAGES=$work/nuget ECS_CACHE=$work/cache
quietly dotnet new nugetconfig
quietly dotnet nuget add source "$packages" --name EcsHybrid --configfile nuget.config

quietly dotnet tool install EcsHybrid.Tool --tool-path tool
cp "$root/scripts/single-w.csx" .
expect '± [0-9.]+ fb' tool/ecs run single-w.csx --max-trials 20000

quietly dotnet new console --output csharp --no-restore
quietly dotnet add csharp package EcsHybrid
cat >csharp/Program.cs <<'END'
using EcsHybrid;

Console.WriteLine(new Run("mu- vm~ u d~", sqrtS: 190).Generate(events: 20_000).CrossSection);
END
expect '± [0-9.]+ fb' dotnet run --project csharp --configuration Release -warnaserror

quietly dotnet new console --output fsharp --language F# --no-restore
quietly dotnet add fsharp package EcsHybrid.Physics
cat >fsharp/Program.fs <<'END'
printfn "%.1f" (EcsHybrid.FourMomentum.OnShell(3.0, 0.0, 0.0, 4.0).E)
END
expect '^5\.0$' dotnet run --project fsharp --configuration Release -warnaserror

for library in EcsHybrid EcsHybrid.Physics; do
    expect "$library.xml" ls nuget/"${library,,}"/*/lib/net10.0
    expect MPDB grep -ao MPDB nuget/"${library,,}"/*/lib/net10.0/*.dll # the mark of embedded symbols
done
