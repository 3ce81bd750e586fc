using System.Reflection;
using System.Text.Json;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Counts what reaches the regulator's side. Fields are read off the messages, not from a list. Thread-safe.</summary>
public sealed class BoundaryCensus
{
    private readonly Lock gate = new();
    private readonly SortedDictionary<string, MessageCount> kinds = new(StringComparer.Ordinal);

    public void Count(object message)
    {
        int values =
            message switch { ActionBatch batch => batch.Actions.Length, ActionUpdates updates => updates.Actions.Length, _ => 0 };
        Add(message.GetType(), messages: 1, values, bytes: 0);
    }

    /// <summary>For a message from another process, which is also counted when it is delivered.</summary>
    public void CountBytes(object message, int bytes) => Add(message.GetType(), messages: 0, values: 0, bytes);

    /// <summary>Takes up a checkpoint's counts, where this process has not seen more itself.</summary>
    public void CarryOn(BoundaryRecord earlier)
    {
        lock (gate)
        {
            foreach (MessageCount count in earlier.Messages)
            {
                if (count.Messages > (kinds.GetValueOrDefault(count.Kind)?.Messages ?? 0))
                    kinds[count.Kind] = count;
            }
        }
    }

    public BoundaryRecord Record()
    {
        lock (gate)
            return new([.. kinds.Values]);
    }

    private void Add(Type type, int messages, int values, int bytes)
    {
        lock (gate)
        {
            MessageCount count = kinds.GetValueOrDefault(type.Name) ?? new(type.Name, FieldsOf(type), 0, 0);
            kinds[type.Name] = count with
            {
                Messages = count.Messages + messages,
                Values = count.Values + values,
                Bytes = count.Bytes + bytes,
            };
        }
    }

    private static string[] FieldsOf(Type type) =>
        [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name))];
}
