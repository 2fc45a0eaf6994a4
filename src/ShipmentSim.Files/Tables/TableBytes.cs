using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Tables;

/// <summary>A table's file, unpacked and decoded, or the name of the format that it is in instead.</summary>
internal static partial class TableBytes
{
    public static byte[] Read(string path)
    {
        byte[] bytes = Disk.Read(path, DataTable.MostMegabytes, DataTable.SizeRemedy);
        bytes = bytes is [0x1F, 0x8B, ..] ? Unpacked(bytes, path) : bytes;
        string opening = Encoding
            .Latin1.GetString(bytes.AsSpan(0, Math.Min(bytes.Length, 400)))
            .Replace("\0", "", StringComparison.Ordinal);
        string? format =
            Markup().Match(opening) is { Success: true } markup ? (markup.Groups["xml"].Success ? "an XML file" : "a web page (HTML)")
            : opening.StartsWith("%PDF", StringComparison.Ordinal) ? "a PDF"
            : opening.Contains("application/vnd.oasis.opendocument", StringComparison.Ordinal) ? "an OpenDocument file"
            : null;
        return format is null
            ? bytes
            : throw new InputException(
                $"is {format}, whatever it is called. Open it in a spreadsheet, and save it as xlsx or CSV.",
                place: path
            );
    }

    public static string Text(byte[] bytes, string path, string? encoding, List<string> warnings)
    {
        int before = warnings.Count;
        string text = TextDecoder.Decode(bytes, path, warnings, encoding is null ? null : Named(encoding));

        // In East Asian code pages, the second byte of a letter can be that of a bar.
        return warnings.Count > before && SplitLetter().IsMatch(text)
            ? throw new InputException(
                "is not Unicode, and seems to be in a code page in which a letter can be taken for a separator. Name it, as in --encoding shift_jis, gbk, big5 or windows-1251.",
                place: path
            )
            : text;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"{Spelling.Quote(name)} is not an encoding. Use a name such as utf-8, shift_jis, gbk, big5 or windows-1251.",
                "--encoding"
            );
        }
    }

    private static byte[] Unpacked(byte[] bytes, string path)
    {
        try
        {
            using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            byte[] unpacked = Disk.ReadAll(stream, 0, DataTable.MostMegabytes * 1_000_000L)
                ?? throw new InputException(
                    $"unpacks to over the limit of {DataTable.MostMegabytes} MB. {DataTable.SizeRemedy}",
                    place: path
                );

            // A file that was cut off unpacks with no complaint, but it does not end with the length of its last part.
            return bytes.Length >= 18 && BitConverter.ToUInt32(bytes, bytes.Length - 4) <= unpacked.Length
                ? unpacked
                : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException("is a gzip file that is damaged or cut short. Fetch it again.", place: path);
        }
    }

    [GeneratedRegex(
        @"^[^ -~]{0,4}\s*<((?<xml>\?xml)|!doctype html|html|head|meta|table|body)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Markup();

    [GeneratedRegex(@"[^\0-\x7F]\|.*[,;\t]|[,;\t].*[^\0-\x7F]\|", RegexOptions.NonBacktracking)]
    private static partial Regex SplitLetter();
}
