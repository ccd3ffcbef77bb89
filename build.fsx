// The build script. `dotnet fsi build.fsx` lists its targets.
#load "build/Shell.fsx" "build/Tests.fsx" "build/Examples.fsx"

open System
open Shell

let usage =
    """Usage: dotnet fsi build.fsx TARGET

  build                   Build the ecs command, as artifacts/ecs/ecs
  run SCRIPT [OPTIONS]    Build, then `ecs run SCRIPT OPTIONS`
  test                    Run all tests
  examples [WORD...]      Run the scripts and the manual's examples at low statistics
  interop                 Have outside libraries read our event files (needs libhepmc3-dev and npm)
  pythia FOLDER           Shower our Les Houches files with the Pythia 8 that is built or installed there
  lint                    Check formatting and run the linters and analyzers
  format                  Format all code
  bench [-- ARGS]         Run the benchmarks
  pack                    Make the tool and library packages, in artifacts/packages"""

let restore () : unit =
    quietly (dotnet [ "tool"; "restore" ]) |> ignore
    quietly (dotnet [ "paket"; "restore" ]) |> ignore

let build (project: string) : string list = [ "build"; project; "--verbosity"; "quiet"; "-nodeReuse:false" ]

/// Standard output is left to the program that is built.
let compile (project: string) : unit =
    eprintfn $"Building %s{project}"
    restore ()
    quietly (dotnet (build project)) |> ignore

let buildEcs () : unit = compile "Host.Cs/Cli/Ecs.csproj"

let buildAll () : unit = compile "EcsHybrid.sln"

let lint () : int =
    restore ()
    let checks =
        [
            build "EcsHybrid.sln" @ [ "-p:Lint=true" ]
            [ "fantomas"; "--check"; "." ]
            [ "format"; "whitespace"; "--folder"; "--verify-no-changes"; "--exclude"; "artifacts"; "out" ]
            [ "fsharplint"; "lint"; "Physics.Fs/Physics.Fs.fsproj" ]
            [ "fsharplint"; "lint"; "tests/Physics.Tests/Physics.Tests.fsproj" ]
            [ "fsharplint"; "lint"; "**/*.fsx" ]
        ]
    let failed = checks |> List.filter (fun args -> attach (dotnet args) <> 0)
    for args in failed do
        eprintfn $"""`dotnet %s{String.Join(" ", args)}` found faults."""
    if failed.IsEmpty then 0 else 1

let format () : int =
    restore ()
    check (dotnet [ "fantomas"; "." ])
    attach (dotnet [ "format"; "whitespace"; "--folder"; "--exclude"; "artifacts"; "out" ])

let pack () : int =
    buildEcs ()
    let folder = freshFolder "artifacts/packages"
    for project in [ "Physics.Fs/Physics.Fs.fsproj"; "Host.Cs/Host.Cs.csproj"; "Host.Cs/Cli/Ecs.csproj" ] do
        quietly (dotnet [ "pack"; project; "--no-build"; "--output"; folder ]) |> ignore
    IO.Directory.GetFiles folder |> Array.sort |> Array.iter Console.WriteLine
    0

/// `dotnet` swallows the first `--` of its command line. It stood before the first word that is neither the script,
/// nor an option, nor an option's value.
let rec withSeparator (afterScript: bool) (words: string list) : string list =
    match words with
    | []
    | "--" :: _ -> words
    | flag :: rest when flag = "--resume" || (flag.StartsWith "--" && flag.Contains '=') ->
        flag :: withSeparator afterScript rest
    | option :: value :: rest when option.StartsWith "--" -> option :: value :: withSeparator afterScript rest
    | word :: rest when not afterScript || word.StartsWith "--" -> word :: withSeparator true rest
    | _ -> "--" :: words

let target (args: string list) : int =
    match args with
    | [ "build" ] ->
        buildEcs ()
        printfn $"%s{ecs}"
        0
    | "run" :: rest ->
        buildEcs ()
        attach (command Environment.CurrentDirectory ecs ("run" :: withSeparator false rest))
    | [ "test" ] ->
        buildAll ()
        Tests.run ()
    | "examples" :: words ->
        buildEcs ()
        Examples.run words
    | [ "interop" ] ->
        buildEcs ()
        attach (command root "bash" [ "tests/interop/run.sh" ])
    | [ "pythia"; folder ] ->
        buildEcs ()
        attach (command root "bash" [ "tests/pythia/run.sh"; IO.Path.GetFullPath folder ])
    | [ "lint" ] -> lint ()
    | [ "format" ] -> format ()
    | "bench" :: rest ->
        compile "tests/Benchmarks/Benchmarks.csproj"
        attach (dotnet ([ "run"; "--no-build"; "--project"; "tests/Benchmarks"; "--" ] @ rest))
    | [ "pack" ] -> pack ()
    | _ ->
        eprintfn $"%s{usage}"
        2

try
    exit (target (List.ofArray fsi.CommandLineArgs[1..]))
with BuildException message ->
    eprintfn $"%s{message}"
    exit 1
