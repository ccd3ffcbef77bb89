using static System.FormattableString;

namespace EcsHybrid;

// A Parquet file is rows until it is finished (see ParquetFormat), and its FileRecord always describes those rows.
internal sealed partial class EventFile
{
    private const string ChecksumKey = "checksum";

    /// <summary>The rows stay until the Parquet file is whole, so a kill at any moment leaves one of the two.</summary>
    private void FinishParquet(byte[] header)
    {
        string rowsPath = path + Disk.Unfinished,
            draft = rowsPath + Disk.Unfinished;
        stream.Dispose();
        Dictionary<string, string> metadata = ParquetFormat.Metadata(header);
        metadata[ChecksumKey] = ChecksumOf(Record);
        Disk.Writing(path, () =>
        {
            using (FileStream rows = File.OpenRead(rowsPath), parquet = File.Create(draft))
            {
                rows.Position = Record.HeaderLength;
                ParquetTable.Write(rows, metadata, parquet);
                parquet.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
            File.Delete(rowsPath);
        });
    }

    /// <summary>Sees that there are rows for a run to go on with. A finished file is turned back into them.</summary>
    private static void RequireRows(string path, FileRecord record)
    {
        string rowsPath = path + Disk.Unfinished;
        if (File.Exists(rowsPath))
        {
            if (!ParquetFormat.RowsHeading.SequenceEqual(ReadText(rowsPath, 0, record.HeaderLength)))
                throw Damaged(rowsPath);
            return;
        }

        Disk.WriteAtomically(rowsPath, target =>
        {
            target.Write(ParquetFormat.RowsHeading);
            ReadRows(path, record, (rows, _) => Disk.Writing(rowsPath, () => target.Write(rows)));
        });
        Disk.Writing(path, () => File.Delete(path));
    }

    private static FileRecord JoinParquet(
        string path, (string Path, FileRecord Record)[] parts, EventFileTotals totals, int jobs, bool renumbers)
    {
        byte[] first = ParquetFormat.HeaderOf(ReadParquet(parts[0].Path, ParquetTable.ReadMetadata));
        byte[] header = new ParquetFormat(null).RestateHeader(first, totals, jobs);
        using EventFile file = Create(path, parts[0].Record.Name, header);
        int serial = 0;
        foreach ((string source, FileRecord record) in parts)
        {
            ReadRows(source, record, (rows, events) =>
            {
                foreach (int start in renumbers ? events : [])
                    ParquetTable.Renumber(rows.AsSpan(start), ++serial);
                file.Append(rows);
            });
        }

        file.FinishParquet(header);
        return file.Record;
    }

    private static bool IsFinishedParquet(string path, FileRecord record) =>
        ReadParquet(path, ParquetTable.ReadMetadata).GetValueOrDefault(ChecksumKey) == ChecksumOf(record);

    /// <summary>Hands over all rows, and checks those that the record covers against its checksum.</summary>
    private static void ReadRows(string path, FileRecord record, Action<byte[], int[]> take) =>
        ReadParquet(path, parquet =>
        {
            (long left, uint checksum) = (record.BodyLength, 0);
            ParquetTable.Read(parquet, (rows, events) =>
            {
                int covered = (int)Math.Min(left, rows.Length);
                (left, checksum) = (left - covered, Crc(checksum, rows.AsSpan(0, covered)));
                take(rows, events);
            });
            return left == 0 && checksum == record.Checksum ? checksum : throw Damaged(path);
        });

    private static T ReadParquet<T>(string path, Func<Stream, T> read)
    {
        if (!File.Exists(path))
            throw Damaged(path);
        using FileStream parquet = Disk.Reading(path, () => File.OpenRead(path));
        try
        {
            return read(parquet);
        }
        catch (Exception problem) when (problem is not EcsException)
        {
            // Parquet.Net has no exception of its own for a damaged file: it throws whatever its decoders meet.
            throw Damaged(path);
        }
    }

    private static string ChecksumOf(FileRecord record) => Invariant($"{record.BodyLength}:{record.Checksum:x8}");
}
