namespace AgentsSim.Tables;

/// <summary>What a column of a log can stand for.</summary>
public enum LogRole
{
    Round,
    Agent,
    Action,
    Intervention,
    Episode,
    Phase,
}

/// <summary>The order of day, month and year in a date that is all numbers.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum MatrixSide
{
    Rows,
    Columns,
}

/// <summary>Settles what a log leaves open. Whatever is absent is detected, or asked about.</summary>
public sealed record LogOptions
{
    public TableOptions Table { get; init; } = new();

    /// <summary>Keeps only the rows of this phase, if the log has a phase column.</summary>
    public string? Phase { get; init; }

    /// <summary>The columns that the user named, as typed.</summary>
    public IReadOnlyDictionary<LogRole, string> Columns { get; init; } = new Dictionary<LogRole, string>();

    /// <summary>Keeps only the rows that have these values in these columns.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>A round holds the action that its intervention caused, and not the one before.</summary>
    public bool SameRow { get; init; }

    public DateOrder? Dates { get; init; }

    /// <summary>For a log of two matrices.</summary>
    public MatrixSide? AgentsIn { get; init; }
}
