/// Reads the tables of tests/reference.
module EcsHybrid.Tests.Reference

open System
open System.Globalization
open System.IO
open EcsHybrid

/// One line of a table, by column name. Number counts the data lines from 0.
type Row =
    {
        Number: int
        Cells: Map<string, string>
    }

    member row.Text(column: string) : string =
        match row.Cells.TryFind column with
        | Some text -> text
        | None -> failwith $"""No column '%s{column}' among %s{String.Join(", ", row.Cells.Keys)}."""

    member row.Item
        with get (column: string): float = Double.Parse(row.Text column, CultureInfo.InvariantCulture)

    /// The particle in the columns <prefix>px, <prefix>py and <prefix>pz, with its energy rebuilt from the mass.
    member row.Momentum(prefix: string, mass: float) : FourMomentum =
        FourMomentum.OnShell(mass, row[prefix + "px"], row[prefix + "py"], row[prefix + "pz"])

/// The rows of a table such as "amplitudes/enuud.csv". An empty table is an error, so that no loop passes idly.
let read (name: string) : Row list =
    let lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "reference", name))

    if lines.Length < 2 then
        failwith $"%s{name} has no rows."

    let columns = lines[0].Split ','

    [
        for number, line in Array.indexed lines[1..] ->
            { Number = number; Cells = Array.zip columns (line.Split ',') |> Map.ofArray }
    ]
