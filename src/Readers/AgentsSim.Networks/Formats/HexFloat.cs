using System.Globalization;
using System.Text.RegularExpressions;

namespace AgentsSim.Networks;

/// <summary>Numbers as C's %a prints them, such as 0x1.8p+1 for 3. graph-tool writes its weights so.</summary>
internal static partial class HexFloat
{
    public static bool TryParse(string text, out double value)
    {
        value = 0;
        if (Pattern().Match(text) is not { Success: true, Groups: var parts })
            return false;
        string fraction = parts["fraction"].Value;
        var digits = UInt128.Parse(parts["whole"].Value + fraction, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        int power = int.Parse(parts["power"].Value, CultureInfo.InvariantCulture) - (4 * fraction.Length);
        value = Math.ScaleB(text[0] == '-' ? -(double)digits : (double)digits, power);
        return double.IsFinite(value);
    }

    [GeneratedRegex(
        @"\A[+-]?0x(?<whole>[0-9a-f])(\.(?<fraction>[0-9a-f]{0,28}))?p(?<power>[+-]?[0-9]{1,5})\z", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
