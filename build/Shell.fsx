/// Starting programs from the build script.
module Shell

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices

/// A step of the build has failed; the text says which.
exception BuildException of string

let fail (message: string) : 'T = raise (BuildException message)

let root: string = Path.GetDirectoryName __SOURCE_DIRECTORY__

let inRoot (path: string) : string = Path.GetFullPath(Path.Combine(root, path))

let executable (path: string) : string = if OperatingSystem.IsWindows() then path + ".exe" else path

let ecs: string = executable (inRoot "artifacts/ecs/ecs")

/// An empty folder at this path of the checkout.
let freshFolder (path: string) : string =
    let folder = inRoot path
    if Directory.Exists folder then
        Directory.Delete(folder, true)
    Directory.CreateDirectory(folder).FullName

let command (folder: string) (program: string) (args: string list) : ProcessStartInfo =
    let info = ProcessStartInfo(program, args, WorkingDirectory = folder)
    // Our programs must find the runtime that runs this script, wherever it is installed.
    if isNull (Environment.GetEnvironmentVariable "DOTNET_ROOT") then
        let runtime = RuntimeEnvironment.GetRuntimeDirectory()
        info.Environment["DOTNET_ROOT"] <- Path.GetFullPath(Path.Combine(runtime, "../../.."))
    info

/// Runs a program on this terminal and gives its exit code. Ctrl-C reaches the program too, so wait while it tidies up.
let attach (info: ProcessStartInfo) : int =
    use _ = PosixSignalRegistration.Create(PosixSignal.SIGINT, (fun signal -> signal.Cancel <- true))
    use child = Process.Start info
    child.WaitForExit()
    child.ExitCode

/// Runs a program unseen and gives its exit code and all that it wrote. It is stopped after ten minutes.
let capture (info: ProcessStartInfo) : int * string =
    info.RedirectStandardOutput <- true
    info.RedirectStandardError <- true
    use child = Process.Start info
    let output, errors = child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync()
    let finished = child.WaitForExit(TimeSpan.FromMinutes 10.0)
    if not finished then
        child.Kill true
        child.WaitForExit()
    child.ExitCode, output.Result + errors.Result + (if finished then "" else "Stopped after ten minutes.\n")

let private describe (info: ProcessStartInfo) : string =
    String.Join(" ", Seq.append [ info.FileName ] info.ArgumentList)

/// Runs a program that must succeed, on this terminal.
let check (info: ProcessStartInfo) : unit =
    if attach info <> 0 then
        fail $"`{describe info}` failed."

/// Runs a program that must succeed and gives its output, which is shown only if it fails.
let quietly (info: ProcessStartInfo) : string =
    match capture info with
    | 0, output -> output
    | _, output -> fail $"{output}`{describe info}` failed."

let dotnet (args: string list) : ProcessStartInfo = command root "dotnet" args
