module EcsHybrid.Tests.Main

open Expecto

[<EntryPoint>]
let main (args: string array) : int = runTestsInAssemblyWithCLIArgs [ No_Spinner ] args
