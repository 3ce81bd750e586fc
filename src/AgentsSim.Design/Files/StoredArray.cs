using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace AgentsSim.Design.Files;

/// <summary>A square matrix in compressed rows, under SciPy's names.</summary>
internal sealed record StoredRows(StoredArray Indptr, StoredArray Indices, StoredArray Data);

/// <summary>A vector, a matrix (by columns), the name of the .npy file that holds one, or a sparse matrix.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record StoredArray(int Rows, int? Columns, double[] Values, string? File = null, StoredRows? Sparse = null)
{
    public static StoredArray In(string file) => new(0, null, [], file);

    public static StoredArray Of(StoredRows rows) => new(0, null, [], Sparse: rows);

    public static StoredArray Of(PlainArray array) => new(array.Rows, array.Columns, array.Values);

    /// <summary>A vector is a list on one line, and a matrix a list of such rows.</summary>
    private sealed class Converter : JsonConverter<StoredArray>
    {
        public override StoredArray Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType == JsonTokenType.String)
                return In(reader.GetString()!);
            if (reader.TokenType == JsonTokenType.StartObject)
                return Of(JsonSerializer.Deserialize<StoredRows>(ref reader, options)!);
            Expect(reader.TokenType == JsonTokenType.StartArray && reader.Read());
            if (reader.TokenType != JsonTokenType.StartArray)
            {
                double[] vector = ReadNumbers(ref reader);
                return new(vector.Length, null, vector);
            }
            List<double[]> rows = [];
            for (; reader.TokenType != JsonTokenType.EndArray; reader.Read())
            {
                Expect(reader.TokenType == JsonTokenType.StartArray && reader.Read());
                rows.Add(ReadNumbers(ref reader));
                Expect(rows[^1].Length == rows[0].Length);
            }
            return new(
                rows.Count, rows[0].Length, Vectors.Of(rows.Count * rows[0].Length, i => rows[i % rows.Count][i / rows.Count]));
        }

        public override void Write(Utf8JsonWriter writer, StoredArray value, JsonSerializerOptions options)
        {
            if (value.Sparse is not null)
            {
                JsonSerializer.Serialize(writer, value.Sparse, options);
                return;
            }
            if (value.File is not null)
            {
                writer.WriteStringValue(value.File);
                return;
            }
            string indent = "\n" + new string(' ', options.IndentSize * writer.CurrentDepth);
            string deeper = indent + new string(' ', options.IndentSize);
            string Row(int row) => Line(Vectors.Of(value.Columns!.Value, column => value.Values[row + column * value.Rows]));
            string Rows() => string.Join("," + deeper, Enumerable.Range(0, value.Rows).Select(Row));
            string text = value.Columns is null ? Line(value.Values) : $"[{deeper}{Rows()}{indent}]";
            writer.WriteRawValue(text, skipInputValidation: true);
        }

        // JSON has no infinity, which a budget without a limit needs, so that is written as text.
        private static string Cell(double number) =>
            string.Format(CultureInfo.InvariantCulture, double.IsFinite(number) ? "{0:R}" : "\"{0}\"", number);

        private static string Line(double[] numbers) => $"[{string.Join(", ", numbers.Select(Cell))}]";

        private static double[] ReadNumbers(ref Utf8JsonReader reader)
        {
            List<double> numbers = [];
            for (; reader.TokenType != JsonTokenType.EndArray; reader.Read())
            {
                double number = 0;
                Expect(reader.TokenType == JsonTokenType.String
                    ? double.TryParse(reader.GetString(), CultureInfo.InvariantCulture, out number) && !double.IsFinite(number)
                    : reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out number));
                numbers.Add(number);
            }
            return [.. numbers];
        }

        private static void Expect(bool wellFormed)
        {
            if (!wellFormed)
                throw new JsonException();
        }
    }
}
