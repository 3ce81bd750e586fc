using System.Globalization;
using System.IO.Compression;
using System.Xml;
using AgentsSim.Common;

namespace AgentsSim.Tables;

/// <summary>Refuses workbooks that would exhaust the xlsx library, or that it would misread.</summary>
internal static class WorkbookCheck
{
    private const int MostSheets = 500;

    // The library visits every cell of the rectangle in use, filled or not.
    private const long MostCells = 200_000_000;
    private const int ExcelRows = 1 << 20;

    public static void Require(InputFile file)
    {
        using Stream stream = file.OpenSeekable();
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
            if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
                throw file.Error("it is a zip archive, but not an xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.");
            // An entry never yields more than the length that it declares.
            file.RequireModestPacking(stream.Length, archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, 1L << 40)));
            foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)))
                CheckPart(file, entry);
        }
        catch (Exception error) when (error is InvalidDataException or XmlException or NotSupportedException)
        {
            throw Damaged(file, error);
        }
    }

    public static InputException Damaged(InputFile file, Exception cause) =>
        file.Error("the workbook is damaged. Open it in a spreadsheet program, and save it again as .xlsx or CSV.", cause);

    private static void CheckPart(InputFile file, ZipArchiveEntry entry)
    {
        using Stream part = entry.Open();
        using var xml = XmlReader.Create(part, SafeXml.Settings(DtdProcessing.Prohibit));
        long rows = 0, columns = 0, column = 0, sheets = 0;
        string? cell = null;
        bool awaitsValue = false, isText = false;
        while (SafeXml.Read(xml, file))
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "sheet") when ++sheets > MostSheets:
                    throw file.Error($"it has more sheets than the limit of {MostSheets}. Save the one that you need on its own.");
                case (XmlNodeType.Element, "row"):
                    column = 0;
                    rows = Math.Max(rows + 1, long.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out long row) ? row : 0);
                    break;
                case (XmlNodeType.Element, "c"):
                    (cell, isText) = (xml.GetAttribute("r"), xml.GetAttribute("t") == "str");
                    column = Math.Max(column + 1, ColumnOf(cell));
                    columns = Math.Max(columns, column);
                    break;
                case (XmlNodeType.Element, "f") when cell is not null:
                    awaitsValue = !isText;
                    break;
                case (XmlNodeType.Element, "v") when awaitsValue && !xml.IsEmptyElement:
                    awaitsValue = !xml.Read() || xml.NodeType != XmlNodeType.Text;
                    break;
                case (XmlNodeType.EndElement, "c") when awaitsValue:
                    throw file.Error($"the formula in cell {Wording.Quote(cell)} has no saved value. " +
                        "Open the workbook in a spreadsheet program, and save it again.");
                case (XmlNodeType.EndElement, "sheetData"):
                    cell = null;
                    break;
            }
            if (rows > ExcelRows || rows * columns > MostCells)
                throw file.Error($"a sheet spans more than the limit of {Wording.Count(MostCells, "cell")}. Save the table as CSV.");
        }
    }

    private static long ColumnOf(string? reference) =>
        (reference ?? "").TakeWhile(char.IsAsciiLetter).Take(7).Aggregate(0L, (column, letter) => (column * 26) + (letter & 31));
}
