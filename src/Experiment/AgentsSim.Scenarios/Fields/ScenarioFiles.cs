using System.Collections.Concurrent;
using AgentsSim.Common;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Fields;

/// <summary>The files that a scenario names. Each is read once, however often the scenario is loaded. Thread-safe.</summary>
internal sealed class ScenarioFiles(string folder)
{
    private readonly ConcurrentDictionary<(string Path, string Options), Lazy<Reading>> read = new();

    /// <summary>Those that have been read so far.</summary>
    public IEnumerable<string> Paths => read.Keys.Select(key => InputFile.FileOf(key.Path)).Distinct();

    /// <summary>Paths are relative to the scenario. One from <c>--set</c> may also be relative to the current folder.</summary>
    public string PathOf(Field field)
    {
        string typed = field.Text(), path = Path.Combine(folder, typed);
        string[] places = [path, path.Replace('\\', '/'), field.Origin.IsOverride ? typed : path];
        return Array.Find(places, InputFile.Exists)
            ?? throw field.Error($"names {path}, but there is no such file. Give a path relative to the scenario.");
    }

    /// <summary>Reads the file at <paramref name="file"/>; <paramref name="options"/> tells apart the ways to read it.</summary>
    public T Read<T>(Field file, string options, Func<string, Action<string>, T> reader, Action<string> warn) where T : class
    {
        string path = PathOf(file);
        try
        {
            (object value, List<string> warnings) = read.GetOrAdd((path, typeof(T).Name + options), _ => new(() =>
            {
                List<string> heard = [];
                return new Reading(reader(path, heard.Add), heard);
            })).Value;
            warnings.ForEach(warn);
            return (T)value;
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} (Named by {file.Key}: {file.Origin}.)", error);
        }
    }

    private sealed record Reading(object Value, List<string> Warnings);
}
