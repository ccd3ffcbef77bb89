/// Runs both test suites and adds up their results.
module Tests

#load "Shell.fsx"

open System.IO
open System.Xml.Linq
open Shell

let private named (name: string) (report: XDocument) : XElement list =
    [
        for element in report.Descendants() do
            if element.Name.LocalName = name then
                element
    ]

/// Whether each test that ran has passed, from Expecto's JUnit report.
let private junit (report: XDocument) : bool list =
    let has (name: string) (test: XElement) = not (isNull (test.Element name))
    named "testcase" report
    |> List.filter (has "skipped" >> not)
    |> List.map (fun test -> not (has "failure" test || has "error" test))

/// The same from a TRX report.
let private trx (report: XDocument) : bool list =
    named "UnitTestResult" report
    |> List.map (fun test -> test.Attribute("outcome").Value)
    |> List.filter ((<>) "NotExecuted")
    |> List.map ((=) "Passed")

/// A suite that crashes, or runs no test, counts as one failure.
let private suite (args: string list) (report: string) (read: XDocument -> bool list) : bool list =
    let code = attach (dotnet args)
    let outcomes = if File.Exists report then read (XDocument.Load report) else []
    if outcomes.IsEmpty || (code <> 0 && List.forall id outcomes) then false :: outcomes else outcomes

/// Runs the built suites and gives the exit code.
let run () : int =
    let folder = freshFolder "artifacts/test-results"
    let physics, host = Path.Combine(folder, "physics.xml"), Path.Combine(folder, "host.trx")
    let expecto = [ "run"; "--no-build"; "--project"; "tests/Physics.Tests"; "--"; "--junit-summary"; physics ]
    let xunit = [ "test"; "--no-build"; "tests/Host.Tests"; "--logger"; $"trx;LogFileName={host}" ]
    let passed, failed = suite expecto physics junit @ suite xunit host trx |> List.partition id
    printfn $"\n%d{passed.Length} passed, %d{failed.Length} failed"
    if failed.IsEmpty then 0 else 1
