using System.Globalization;

namespace AgentsSim.Tables;

/// <summary>A value of a workbook or a Parquet file, as a program would write it to a CSV file.</summary>
internal static class StoredText
{
    public static string Of(DateTime time) => time.ToString(
        time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    public static string Of<T>(T value) where T : IFormattable => value.ToString(format: null, CultureInfo.InvariantCulture);

    public static string Of(object value) =>
        value is DateTime time ? Of(time) : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
