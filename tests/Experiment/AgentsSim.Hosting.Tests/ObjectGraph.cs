using System.Collections;
using System.Reflection;

namespace AgentsSim.Hosting.Tests;

/// <summary>Looks through objects by reflection, so that a test also covers fields that are added later.</summary>
internal static class ObjectGraph
{
    public static IEnumerable<object> ReachableFrom(object root)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        for (var open = new Stack<object>([root]); open.TryPop(out object value);)
        {
            if (value is null || !seen.Add(value))
                continue;
            yield return value;
            IEnumerable<object> parts = value is Array array ? array.Cast<object>()
                : value.GetType().IsPrimitive || value is string ? []
                : FieldsOf(value.GetType()).Select(field => field.GetValue(value));
            parts.ToList().ForEach(open.Push);
        }
    }

    /// <summary>Copies of a record, each with one number, flag or choice changed, and the path to it.</summary>
    public static IEnumerable<(string Path, object Changed)> Variants(object value, string path = "")
    {
        if (Other(value) is { } other)
            return [(path, other)];
        if (value is Array { Length: > 0 } || (value is IList { Count: > 0 } && value.GetType().IsGenericType))
        {
            IList list = (IList)value;
            return Variants(list[^1], path).Select(variant =>
            {
                Array copy = Array.CreateInstance(list[0].GetType(), list.Count);
                list.CopyTo(copy, 0);
                copy.SetValue(variant.Changed, list.Count - 1);
                return (variant.Path, (object)copy);
            });
        }
        if (value?.GetType().GetMethod("PrintMembers", BindingFlags.Instance | BindingFlags.NonPublic) is null)
            return [];
        return FieldsOf(value.GetType()).SelectMany(
            field => Variants(field.GetValue(value), $"{path}.{field.Name.Split('<', '>')[1]}"),
            (field, variant) =>
            {
                object copy =
                    typeof(object).GetMethod("MemberwiseClone", BindingFlags.Instance | BindingFlags.NonPublic).Invoke(value, []);
                field.SetValue(copy, variant.Changed);
                return (variant.Path, copy);
            });
    }

    private static object Other(object value) => value switch
    {
        bool flag => !flag,
        Enum choice => Enum.GetValues(choice.GetType()).Cast<object>().First(each => !each.Equals(choice)),
        double or int or long or byte => Convert.ChangeType(Convert.ToDouble(value, null) + 1, value.GetType(), null),
        ulong key => key ^ 1,
        string text => text + "x",
        _ => null,
    };

    private static IEnumerable<FieldInfo> FieldsOf(Type type) => type is null ? [] : type
        .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
        .Concat(FieldsOf(type.BaseType));
}
