using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace AgentsSim.Tables;

/// <summary>Finds encodings by mark and by name. All of them throw on bytes that they cannot decode.</summary>
internal static partial class TextEncodings
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    /// <summary>The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one.</summary>
    public static Encoding? MarkedBy(ReadOnlySpan<byte> start) => start switch
    {
        [0xef, 0xbb, 0xbf, ..] => Utf8,
        [0xff, 0xfe, 0, 0, ..] => new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] =>
            new UnicodeEncoding(false, byteOrderMark: true, throwOnInvalidBytes: true),
        [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => new UnicodeEncoding(true, byteOrderMark: true, throwOnInvalidBytes: true),
        _ => null,
    };

    /// <summary>The encoding that an XML declaration names. One that can be read as ASCII is wrong to claim UTF-16.</summary>
    public static Encoding? DeclaredBy(ReadOnlySpan<byte> start) =>
        start.StartsWith("<?xml"u8)
        && XmlEncoding().Match(Encoding.Latin1.GetString(start)) is { Success: true } declared
        && Named(declared.Groups[1].Value) is { } encoding and not (UnicodeEncoding or UTF32Encoding)
            ? encoding
            : null;

    /// <summary>Takes the names of the web, of Python (cp1252, utf-8-sig, latin-1) and bare code page numbers.</summary>
    public static Encoding? Named(string name)
    {
        string plain = name.Trim().ToLowerInvariant().Replace('_', '-');
        if (plain is "utf8" or "utf-8" or "utf-8-sig")
            return Utf8;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string digits = plain.StartsWith("cp", StringComparison.Ordinal) ? plain[2..] : plain;
            return int.TryParse(digits, CultureInfo.InvariantCulture, out int page) && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(
                    plain.Replace("latin-", "latin", StringComparison.Ordinal),
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// Whether text decoded as Windows-1252 looks right: accents stand among plain letters. Other scripts come out as
    /// runs of accents or as rare symbols, and UTF-8 as pairs such as Ã©.
    /// </summary>
    public static bool LooksWestern(ReadOnlySpan<char> text) => !Garbled().IsMatch(text);

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([^"']+)""")]
    private static partial Regex XmlEncoding();

    [GeneratedRegex(
        @"[^\0-\x7f]{3}|(?<![A-Za-z])[^\0-\x7f]{2}(?![A-Za-z])|[Â-Å][\xa0-\xbf]|[³£¥][A-Za-z]|[\x80-\x9fƒ‚†‡ˆ‰‹›•˜¤¦¨¬¯¸¹¼½¾]")]
    private static partial Regex Garbled();
}
