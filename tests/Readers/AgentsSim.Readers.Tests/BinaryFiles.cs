using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace AgentsSim.Readers.Tests;

/// <summary>Makes the files that cannot stand in a test as text.</summary>
internal static class BinaryFiles
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Gzip(ReadOnlySpan<byte> content, int times = 1)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(content);
        return [.. Enumerable.Repeat(packed.ToArray(), times).SelectMany(member => member)];
    }

    public static byte[] Zlib(ReadOnlySpan<byte> content)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
            zlib.Write(content);
        return packed.ToArray();
    }

    /// <summary>Each sheet is given as lines of comma-separated cells. A cell that starts with &lt; is the cell's XML.</summary>
    public static byte[] Workbook(params (string Name, string Rows)[] sheets) => Workbook(sheets, afterCells: "");

    /// <summary>One sheet, with ranges such as A1:B2 between spaces.</summary>
    public static byte[] MergedSheet(string rows, string merges) => Workbook(
        [("Sheet", rows)],
        $"<mergeCells>{string.Concat(merges.Split(' ').Select(range => $"<mergeCell ref='{range}'/>"))}</mergeCells>");

    private static byte[] Workbook((string Name, string Rows)[] sheets, string afterCells) => Zip(
    [
        ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Office}'><sheets>" +
            string.Concat(sheets.Select((sheet,
                i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>")) + "</sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" +
            string.Concat(sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Office}/worksheet' " +
                $"Target='worksheets/sheet{i + 1}.xml'/>")) +
            "</Relationships>"),
        .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>" +
            string.Concat(sheet.Rows.Split('\n').Select(Row)) + $"</sheetData>{afterCells}</worksheet>")),
    ]);

    public static byte[] Zip(params (string Name, string Text)[] parts)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in parts)
            {
                using Stream part = archive.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }
        }
        return bytes.ToArray();
    }

    /// <summary>A long log, with a row group for each row.</summary>
    public static async Task<byte[]> ParquetLogAsync(
        params (long Round, string Agent, double Action, double? Intervention)[] rows)
    {
        DataField[] fields =
        [
            new DataField<long>("round"), new DataField<string>("agent"), new DataField<double>("action"),
                new DataField<double?>("intervention"),
        ];
        var bytes = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes))
        {
            foreach ((long round, string agent, double action, double? intervention) in rows)
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                await group.WriteAsync<long>(fields[0], new[] { round });
                await group.WriteAsync(fields[1], new[] { agent });
                await group.WriteAsync<double>(fields[2], new[] { action });
                await group.WriteAsync<double>(fields[3], new[] { intervention });
            }
        }
        return bytes.ToArray();
    }

    private static string Row(string cells, int row) =>
        $"<row r='{row + 1}'>" + string.Concat(cells.Split(',').Select((cell, column) =>
    {
        string place = $"r='{(char)('A' + column)}{row + 1}'";
        return cell switch
        {
            "" => "",
            ['<', 'c', .. var rest] => cell.Contains(" r=", StringComparison.Ordinal) ? cell : $"<c {place}{rest}",
            _ when Tables.NumberText.TryParsePlain(cell, out _) => $"<c {place}><v>{cell}</v></c>",
            _ => $"<c {place} t='inlineStr'><is><t>{cell}</t></is></c>",
        };
    })) + "</row>";
}
