using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Tables;

/// <summary>The one way to a table, whether it is text, a sheet of a workbook or Parquet.</summary>
public static class TableFile
{
    /// <summary>
    /// Among several sheets, the one that <paramref name="fit"/> rates highest is taken; 0 means that a sheet is not
    /// what the caller looks for.
    /// </summary>
    public static Table Open(InputFile file, TableOptions options, Action<string> warn, Func<Table, int> fit) => file.Kind switch
    {
        FileKind.Workbook => OpenSheet(file, options, warn, fit).Filled(),
        FileKind.Parquet => OpenParquet(file, options, warn).Filled(),
        _ when file.HoldsMatrices => Open(MatrixFile.Read(file, warn).ToDense(), options, warn),
        _ => Open(TextFile.Inspect(file, options, warn), options, warn),
    };

    public static Table Open(TextFile text, TableOptions options, Action<string> warn)
    {
        var layout = TextLayout.Detect(text, options, CellNumbers.ChosenMark(options));
        if (layout.Comments.Count > 0 && ForeignFiles.OctaveRefusal(text.ReadStart()) is { } refusal)
            throw text.File.Error(refusal);
        RowSource OpenRows() => layout.Delimiter == ' ' ? new SpacedRows(text) : new DelimitedRows(text, layout);
        return new Table(text.File.Path, OpenRows, layout, options, warn).Filled();
    }

    /// <summary>A stored matrix as a table without a header.</summary>
    public static Table Open(DenseMatrix matrix, TableOptions options, Action<string> warn) =>
        new Table(matrix.Place, () => new MatrixRows(matrix), layout: null, options, warn).Filled();

    private static Table Filled(this Table table) =>
        table.Preview.Count > 0 ? table : throw table.Error("it has no rows. Save or export it again.");

    // Each pass over the rows would warn again.
    private static Table OpenParquet(InputFile file, TableOptions options, Action<string> warn)
    {
        HashSet<string> warned = [];
        void WarnOnce(string message)
        {
            if (warned.Add(message))
                warn(message);
        }
        return new(file.Path, () => new ParquetRows(file, WarnOnce), layout: null, options, warn);
    }

    private static Table OpenSheet(InputFile file, TableOptions options, Action<string> warn, Func<Table, int> fit)
    {
        var scan = new WorkbookScan(file);
        List<(string Name, bool Visible)> sheets = SheetRows.SheetsOf(file, scan);
        Table Sheet(int index) => new(
            $"{file.Path}, sheet {Wording.Quote(sheets[index].Name)}",
            () => new SheetRows(file, scan, index),
            layout: null,
            options,
            warn);

        // Such cells are refused where they are read, but may also keep their column from being recognized.
        Table WithWarning(Table table, string name)
        {
            long[] rows = [.. scan.RowsOfUnsavedFormulas(name)];
            if (rows.Length > 0)
            {
                table.Warn(rows.Min(), $"a formula has no saved value ({Wording.Count(rows.Length, "cell")} in all), so its " +
                    $"cell cannot be used. {UnknownValue.HowToCalculate}");
            }
            return table;
        }

        if (options.Sheet is { } chosen)
        {
            int index = IndexOf(chosen, [.. sheets.Select(sheet => sheet.Name)], file, options);
            return WithWarning(Sheet(index), sheets[index].Name);
        }
        List<(string Name, Table Table, int Fit)> filled =
        [
            .. from index in Enumerable.Range(0, sheets.Count)
               where sheets[index].Visible
               let table = Sheet(index)
               where table.Preview.Count > 0
               select (sheets[index].Name, table, Rate(table, fit)),
        ];
        if (filled.Count == 0)
        {
            throw file.Error("no visible sheet has any rows. " +
                $"Save the workbook again, or name a hidden sheet with {options.Names.Of("sheet")}.");
        }
        int best = filled.Max(sheet => sheet.Fit);
        filled.RemoveAll(sheet => sheet.Fit < best);
        return filled.Count == 1 || best == 0
            ? WithWarning(filled[0].Table, filled[0].Name)
            : throw file.Error($"several sheets could be meant: {Wording.List(filled.Select(sheet => sheet.Name))}. " +
                $"Choose one, as in {options.Names.Of("sheet", filled[0].Name)}.");
    }

    // A sheet that is of the right kind but has a fault still counts, so that another is not quietly read in its place.
    private static int Rate(Table table, Func<Table, int> fit)
    {
        try
        {
            return fit(table);
        }
        catch (InputException)
        {
            return 1;
        }
    }

    private static int IndexOf(string chosen, List<string> names, InputFile file, TableOptions options)
    {
        int index = names.FindIndex(name => name.Trim().Equals(chosen.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;
        return int.TryParse(chosen, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count
            ? number - 1
            : throw file.Error(
                $"it has no sheet {Wording.Quote(chosen)}. Give {options.Names.Of("sheet")} one of {Wording.List(names)}.");
    }
}
