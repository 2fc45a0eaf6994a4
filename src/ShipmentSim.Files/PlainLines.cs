namespace ShipmentSim.Files;

/// <summary>Text with no byte-order mark, and with every line ended by a line feed alone.</summary>
/// <param name="inner">The text as it was saved.</param>
/// <param name="path">The file's name, for messages.</param>
internal sealed class PlainLines(TextReader inner, string path) : TextReader
{
    private readonly Queue<char> ready = new();
    private readonly char[] chunk = new char[4096];
    private int returns;
    private bool hasBegun,
        hasEnded;

    public override int Peek() => Fill() ? ready.Peek() : -1;

    public override int Read() => Fill() ? ready.Dequeue() : -1;

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private bool Fill()
    {
        for (int count; ready.Count == 0 && (count = inner.Read(chunk)) > 0;)
        {
            foreach (char letter in chunk.AsSpan(0, count))
                Take(letter);
        }

        return ready.Count > 0;
    }

    private void Take(char letter)
    {
        // Old DOS programs end a file with Ctrl-Z.
        if (letter is '\0' or '\u001A' || (letter == '\uFEFF' && !hasBegun))
        {
            hasEnded |= letter == '\0';
            return;
        }

        if (hasEnded)
            throw new InputException("is not a text file. Save it as plain text, in UTF-8.", place: path);

        // A line feed after one or two returns ends one line.
        (hasBegun, returns) = (true, returns + (letter == '\r' ? 1 : 0));
        if (letter == '\r')
            return;
        for (returns -= letter == '\n' ? 2 : 0; returns > 0; returns--)
            ready.Enqueue('\n');
        returns = 0;
        ready.Enqueue(letter);
    }
}
