namespace AgentsSim.Tables;

/// <summary>Finds the row or rows that name a log's columns.</summary>
internal static class HeaderSearch
{
    public static LogColumns? Find(Table file, LogOptions options) =>
        ZTreeRows.TablesOf(file).Select(table => In(table, options)).FirstOrDefault(columns => columns is not null);

    private static LogColumns? In(Table table, LogOptions options)
    {
        bool Fits(Header header) => new LogColumns(table, header, options).Fits;
        if (PivotHeader.Find(table, options) is { } pivot)
            return new(table, pivot, options);
        if (table.FindHeader(Fits) is not { } header)
            return Nameless(table) is var numbered && Fits(numbered) ? new(table, numbered, options) : null;
        var columns = new LogColumns(table, header, options);
        return columns.IsLong || header.Keys[0] != ""
            ? columns
            : new(table, PivotHeader.WithIndexNames(table, header, columns.Series.First), options);
    }

    // Columns without names can still be given by number.
    private static Header Nameless(Table table) =>
        new(table, new(table.Preview[0].Line, [], table.Preview.Max(row => row.Cells.Length)), firstRow: 0);
}
