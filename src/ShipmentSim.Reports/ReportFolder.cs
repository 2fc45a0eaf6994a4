using System.Security.Cryptography;
using ShipmentSim.Files;

namespace ShipmentSim.Reports;

/// <summary>
/// A folder that a report is written into. A manifest holds the checksum of each file that we wrote, and a file is ours to
/// replace or remove only while it still matches.
/// </summary>
internal sealed class ReportFolder
{
    public const string Index = "index.html";
    private const string Manifest = ".shipmentsim-report";
    private readonly string folder;
    private readonly HashSet<string> ours;

    /// <summary>Opens the folder, and refuses at once if the page itself could not be written there.</summary>
    public ReportFolder(string folder)
    {
        this.folder = folder;
        ours = Disk.Guard(folder, "used for the report", () =>
        {
            Directory.CreateDirectory(folder);
            File.Create(PathOf(Path.GetRandomFileName() + ".tmp"), 1, FileOptions.DeleteOnClose).Dispose();
            return File.Exists(PathOf(Manifest)) ? File.ReadAllLines(PathOf(Manifest)).ToHashSet() : [];
        });
        RefuseOthers([Index]);
    }

    public void Write(IReadOnlyDictionary<string, byte[]> files) => Disk.Guard(folder, "written", () =>
        {
            RefuseOthers(files.Keys);
            var entries = files.Select(file => Entry(file.Key, file.Value)).ToList();

            // Listing both the old and the new first means that a crash halfway leaves every file known as ours.
            Disk.Write(PathOf(Manifest), string.Join('\n', ours.Union(entries)) + "\n");
            foreach (var (name, bytes) in files)
                Disk.Write(PathOf(name), stream => stream.Write(bytes));
            foreach (
                string name in Directory
                    .GetFiles(folder)
                    .Select(path => Path.GetFileName(path))
                    .Where(name => !files.ContainsKey(name) && IsOurs(name))
            )
            {
                File.Delete(PathOf(name));
            }

            Disk.Write(PathOf(Manifest), string.Join('\n', entries) + "\n");
            return 0;
        });

    private static string Entry(string name, byte[] bytes) => $"{Convert.ToHexStringLower(SHA256.HashData(bytes))}  {name}";

    private void RefuseOthers(IEnumerable<string> names) =>
        InputException.ThrowIfAny(
            names
                .Where(name => (Path.Exists(PathOf(name)) && !IsOurs(name)) || IsLink(name))
                .Concat(IsLink(Manifest) ? [Manifest] : [])
                .Select(name => new Problem(
                    "is not from an earlier report, or has been edited since, so it was left alone. Move it, or report to another folder.",
                    Place: PathOf(name)
                ))
        );

    private bool IsLink(string name) => new FileInfo(PathOf(name)).LinkTarget is not null;

    private bool IsOurs(string name) =>
        ours.Any(entry => entry.EndsWith("  " + name, StringComparison.Ordinal))
        && File.Exists(PathOf(name))
        && !IsLink(name)
        && ours.Contains(Entry(name, Disk.Guard(PathOf(name), "read", () => File.ReadAllBytes(PathOf(name)))));

    private string PathOf(string name) => Path.Combine(folder, name);
}
