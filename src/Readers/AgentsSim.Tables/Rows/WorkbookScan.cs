using System.Globalization;
using System.IO.Compression;
using System.Xml;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>
/// A pass over a workbook's XML before the xlsx library sees it. It refuses what would exhaust the library, and finds
/// the cells that the library reports as empty or as 0 although they are not: errors, and formulas with no saved value.
/// </summary>
internal sealed class WorkbookScan
{
    private const int MostSheets = 100;
    private const int ExcelRows = 1 << 20;
    public const int ExcelColumns = 1 << 14;

    // The library visits every cell of the rectangle in use, filled or not.
    private const long MostCells = 100_000_000;

    private readonly InputFile file;
    private readonly Dictionary<string, string> linkOfSheet = [];
    private readonly Dictionary<string, string> partOfLink = [];
    private readonly Dictionary<(string Part, long Row, long Column), string> unknownCells = [];

    // A program that cannot calculate saves 0 for each formula, and asks that the workbook be calculated when it is opened.
    private readonly List<(string Part, long Row, long Column)> possiblePlaceholders = [];
    private bool awaitsCalculation;
    private long cells;
    private long lastRows;

    public WorkbookScan(InputFile file)
    {
        this.file = file;
        using Stream stream = file.OpenSeekable();
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
            if (!archive.Entries.Any(entry => NameOf(entry.Name) == "workbook.xml"))
                throw file.Error("it is a zip archive, but not an xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.");
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                string part = NameOf(entry.Name);
                if (part == "workbook.xml.rels" || part.EndsWith(".xml", StringComparison.Ordinal))
                    Scan(entry, part);
            }
            if (awaitsCalculation)
                possiblePlaceholders.ForEach(cell => unknownCells[cell] = UnknownValue.UnsavedFormula);
        }
        catch (Exception error) when (error is InvalidDataException or XmlException or NotSupportedException)
        {
            throw Damaged(file, error);
        }
    }

    public static InputException Damaged(InputFile file, Exception cause) =>
        file.Error("the workbook is damaged. Open it in a spreadsheet program, and save it again as .xlsx or CSV.", cause);

    /// <summary>What to show for a cell whose value is not known. Rows and columns count from 1.</summary>
    public string? Unknown(string sheet, long row, long column) =>
        unknownCells.Count > 0 && PartOf(sheet) is { } part ? unknownCells.GetValueOrDefault((part, row, column)) : null;

    /// <summary>The rows of a sheet's formulas that have no saved value.</summary>
    public IEnumerable<long> RowsOfUnsavedFormulas(string sheet)
    {
        string? part = PartOf(sheet);
        return unknownCells.Where(cell => cell.Key.Part == part && cell.Value == UnknownValue.UnsavedFormula)
            .Select(cell => cell.Key.Row);
    }

    private string? PartOf(string sheet) => partOfLink.GetValueOrDefault(linkOfSheet.GetValueOrDefault(sheet, ""));

    private static string NameOf(string? path) => Path.GetFileName(path ?? "").ToLowerInvariant();

    private static long ColumnOf(string? reference) =>
        (reference ?? "").TakeWhile(char.IsAsciiLetter).Take(7).Aggregate(0L, (column, letter) => (column * 26) + (letter & 31));

    private void Scan(ZipArchiveEntry entry, string part)
    {
        using Stream content = entry.Open();
        using var xml = XmlReader.Create(content, SafeXml.Settings(DtdProcessing.Prohibit));
        for (int sheets = 0; SafeXml.Read(xml, file);)
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "sheet" when ++sheets > MostSheets:
                    throw file.Error(
                        $"it has more sheets than the limit of {MostSheets}. Save the one that you need on its own.");
                case "sheet" when part == "workbook.xml":
                    linkOfSheet[xml["name"] ?? ""] = xml.GetAttribute("id", xml.LookupNamespace("r")) ?? "";
                    break;
                case "calcPr" or "sheetCalcPr":
                    awaitsCalculation |= xml["fullCalcOnLoad"] is "1" or "true";
                    break;
                case "Relationship":
                    partOfLink[xml["Id"] ?? ""] = NameOf(xml["Target"]);
                    break;
                case "sheetData" when !xml.IsEmptyElement:
                    ScanCells(xml, part);
                    break;
                case "mergeCell":
                    RequireModestSpan(lastRows, ColumnOf(xml["ref"]?.Split(':')[^1]));
                    break;
            }
        }
    }

    private void ScanCells(XmlReader xml, string part)
    {
        long row = 0, column = 0, rows = 0, columns = 0;
        string? type = null, element = null;
        for (int depth = xml.Depth; SafeXml.Read(xml, file) && xml.Depth > depth;)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            switch (xml.NodeType, element)
            {
                case (XmlNodeType.Element, "row"):
                    row = long.TryParse(xml["r"], CultureInfo.InvariantCulture, out long stated) ? stated : row + 1;
                    column = 0;
                    break;
                case (XmlNodeType.Element, "c"):
                    (column, type) = (Math.Max(column + 1, ColumnOf(xml["r"])), xml["t"]);
                    break;
                case (XmlNodeType.Element, "f"):
                    unknownCells[(part, row, column)] = UnknownValue.UnsavedFormula;
                    break;
                // A formula of type str may rightly have given an empty text.
                case (XmlNodeType.Element, "v") when type == "str":
                case (XmlNodeType.Element, "is"):
                    unknownCells.Remove((part, row, column));
                    break;
                case (XmlNodeType.Text, "v") when type == "e":
                    unknownCells[(part, row, column)] = xml.Value;
                    break;
                case (XmlNodeType.Text, "v"):
                    bool isFormula = unknownCells.Remove((part, row, column));
                    if (isFormula && type is null or "n" && NumberText.TryParsePlain(xml.Value, out double saved) && saved == 0)
                        possiblePlaceholders.Add((part, row, column));
                    break;
            }
            (rows, columns) = (Math.Max(rows, row), Math.Max(columns, column));
            RequireModestSpan(rows, columns);
        }
        (cells, lastRows) = (cells + (rows * columns), rows);
    }

    private void RequireModestSpan(long rows, long columns)
    {
        if (rows > ExcelRows || columns > ExcelColumns || cells + (rows * columns) > MostCells)
            throw file.Error($"it spans more than the limit of {Wording.Count(MostCells, "cell")}. Save the table as CSV.");
    }
}
