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
        Type type = message.GetType();
        int values =
            message switch { ActionBatch batch => batch.Actions.Length, ActionUpdates updates => updates.Actions.Length, _ => 0 };
        lock (gate)
        {
            MessageCount count = kinds.GetValueOrDefault(type.Name) ?? new(type.Name, FieldsOf(type), 0, 0);
            kinds[type.Name] = count with { Messages = count.Messages + 1, Values = count.Values + values };
        }
    }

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

    private static string[] FieldsOf(Type type) =>
        [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name))];
}
