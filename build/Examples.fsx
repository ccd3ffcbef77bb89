/// Runs every script in scripts/ and every example in the manual, at low statistics.
module Examples

#load "Shell.fsx"

open System
open System.Diagnostics
open System.IO
open System.Linq
open System.Text.RegularExpressions
open Shell

let private maxTrials = "20000"

let private filesIn (folder: string) (pattern: string) : string list =
    if Directory.Exists(inRoot folder) then
        Directory.GetFiles(inRoot folder, pattern) |> List.ofArray
    else
        []
    |> List.sort

let private fence =
    Regex(
        @"^ *```(?<language>csharp|fsharp)(?<continued> continued)?\r?\n(?<code>(?s:.*?))^ *```",
        RegexOptions.Multiline
    )

/// Writes a page's examples as scripts. A block marked `continued` goes on from the last one in its language.
let private extract (folder: string) (page: string) : string list =
    let text = File.ReadAllText page
    let add (scripts: string list) (block: Match) =
        let extension = if block.Groups["language"].Value = "csharp" then ".csx" else ".fsx"
        let line = 1 + text.Substring(0, block.Index).Count((=) '\n')
        let fresh = Path.Combine(folder, $"{Path.GetFileNameWithoutExtension page}-line-{line}{extension}")
        let script =
            match List.tryFindBack (fun (path: string) -> path.EndsWith extension) scripts with
            | Some earlier when block.Groups["continued"].Success -> earlier
            | _ -> fresh
        File.AppendAllText(script, block.Groups["code"].Value)
        List.distinct (scripts @ [ script ])
    fence.Matches text |> Seq.fold add []

let private passes (folder: string) (script: string) : bool =
    let clock = Stopwatch.StartNew()
    let code, output =
        if script.EndsWith ".fsx" then
            capture (command folder "dotnet" [ "fsi"; $"--lib:{root}"; script ])
        else
            capture (command folder ecs [ "run"; script; "--max-trials"; maxTrials ])
    let verdict, detail = if code = 0 then "ok    ", "" else "FAILED", "\n" + output
    Console.WriteLine $"{verdict} {Path.GetRelativePath(root, script)} (%.0f{clock.Elapsed.TotalSeconds} s){detail}"
    code = 0

/// Runs the examples whose file name contains one of the words, or all if there are none.
let run (words: string list) : int =
    let folder = freshFolder "artifacts/examples"
    let pages = filesIn "." "README.md" @ filesIn "docs" "*.md"
    let wanted (script: string) = words.IsEmpty || List.exists (fun (word: string) -> script.Contains word) words
    let scripts =
        filesIn "scripts" "*.?sx" @ List.collect (extract folder) pages |> List.filter (Path.GetFileName >> wanted)
    if scripts.IsEmpty then
        fail "There is no such example."
    let jobs = [ for script in scripts -> async { return passes folder script } ]
    let passed, failed =
        Async.Parallel(jobs, Environment.ProcessorCount) |> Async.RunSynchronously |> Array.partition id
    printfn $"Examples: %d{passed.Length} ran, %d{failed.Length} broke"
    if failed.Length = 0 then 0 else 1
