using System.IO.Compression;
using System.Text;
using FsCheck;
using ShipmentSim.Files.Tables;

namespace ShipmentSim.Tests.Files;

public class RecordsFileTests : Sandbox
{
    private const string Clean = "lot,defective,inspected\nA,12,1200\nB,0,800\nC,45,1500\nD,20,1000\n";
    private static readonly double[] Fractions = [0.01, 0, 0.03, 0.02];

    [Theory]
    [InlineData(Clean, "")]
    [InlineData("lot\tdefective\tinspected\r\nA\t12\t1200\r\nB\t0\t800\r\nC\t45\t1500\r\nD\t20\t1000", "")]
    [InlineData("sep=;\n Lot ; DEFECTIVES ;No. Inspected\nA;12;1.200\nB;0;800\nC;45;1.500\nD;20;1.000\n", "Skipped row 1: a title or note")]
    [InlineData("lot,defective,inspected\nA,12,\"1,200\"\nB,0,800\nC,45,\"1,500\"\nD,20,\"1,000\"\n", "")]
    [InlineData("lot;defective;inspected\nA;12,0;1 200\nB;0,0;800\nC;45,0;1\u00A0500\nD;20,0;1'000\n", "")]
    [InlineData(
        "Lot name   Rejected   Sample size\nLot A      12         1200\nLot B      0          800\nLot C      45         1500\nLot "
            + "D      20         1000\n",
        ""
    )]
    [InlineData("# D n\n12 1200\n0 800\n45 1500\n20 1000\n", "")]
    [InlineData(",defective,inspected,\n1,12,1200,\n2,0,800,\n3,45,1500,\n4,20,1000,\n,,,\n\n", "")]
    [InlineData("lot,note,defective,inspected\nA,\"two\nlines\",12,1200\nB,,0,800\nC,5\" pipe,45,1500\nD,,20,1000\n", "")]
    [InlineData("Defects, week 12,,\nPlant,7,2026\n,,\n" + Clean, "Skipped 2 rows (1 to 2): a title")]
    [InlineData("lot,defective,inspected\nA,12,1200\n\nB,0,800\nC,45,1500\nD,20,1000\n", "Skipped row 3: blank")]
    [InlineData(Clean + "Total:,77,4500\n", "Skipped row 6: a summary")]
    [InlineData(Clean + ",77,4500\n", "Skipped row 6: a summary")]
    [InlineData(Clean + "Insgesamt,77,4500\n", "Skipped row 6: a summary")]
    [InlineData(Clean + "E,,900\nF,n/a,900\n", "Skipped 2 rows (6 to 7): no value in column \"defective\"")]
    [InlineData(Clean + "Supplier A Total,77,4500\nTotal January,77,4500\nZwischensumme,1,2\n", "Skipped 3 rows (6 to 8): a summary")]
    [InlineData(
        "lot,defective,inspected\nA,12,1200\nB,0,800\nC,45,1500\nQ1,57,3500\nTotal Care batch,20,1000\nYear,77,4500\n",
        "Skipped 2 rows (5, 7): a summary"
    )]
    [InlineData(Clean + "E,0,0\n", "nothing was inspected")]
    [InlineData(Clean + "Source: goods inwards\n", "Skipped row 6: a note")]
    [InlineData("lot,defective,inspected\nA,12,1200\nB,0,800\nlot,defective,inspected\nC,45,1500\nD,20,1000\n", "the header again")]
    [InlineData("fraction\n0.01\n0\n0.03\n0.02\n", "")]
    [InlineData("fraction\n0,01\n0\n0,03\n0,02\n", "")]
    [InlineData("0,01\n0,00\n0,03\n0,02\n", "")]
    [InlineData("lot;Defect rate\nA;1,0 %\nB;0%\nC;3%\nD;2,0%\n", "")]
    [InlineData("lot,defective (%)\nA,1\nB,0\nC,3.0\nD,2\n", "")]
    [InlineData("lot,defect rate\n,%\nA,1\nB,0\nC,3.0\nD,2\n", "")]
    [InlineData("lot p\n1 0,01\n2 0,00\n3 0,03\n4 0,02\n", "")]
    public void A_table_as_people_save_it_gives_the_clean_result_and_reports_what_it_skips(string text, string skipped)
    {
        var fit = RecordsFile.Fit(Save("records.csv", text));
        Assert.Equal(Fractions, fit.Fractions);
        if (skipped.Length == 0)
            Assert.DoesNotContain(fit.Warnings, warning => warning.StartsWith("Skipped", StringComparison.Ordinal));
        else
            Assert.Contains(fit.Warnings, warning => warning.Contains(skipped));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void Any_encoding_will_do(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("lot", "Stück"))];
        Assert.Equal(Fractions, RecordsFile.Fit(Save("records.txt", bytes)).Fractions);
    }

    [Theory]
    [InlineData(Clean + "E,60,50\n", ":6: row 6: it has more defective (60) than inspected (50)")]
    [InlineData(Clean + "E,-1,50\n", "row 6: column \"defective\" holds \"-1\"")]
    [InlineData(Clean + "E,1.5,50\n", "not a count")]
    [InlineData(Clean + "E,1O,50\n", "\"1O\", which is not a number")]
    [InlineData(Clean + "E,10,1,500\n", "Put quotes")]
    [InlineData("lot,defective,inspected\n\"A,12,1200\nB,0,800\nC,45,1500\n", "quote")]
    [InlineData("a,b,c\n1,2,30\n2,3,40\n", "The columns are 1 \"a\", 2 \"b\" and 3 \"c\".")]
    [InlineData("defective,rejected,inspected\n1,2,30\n2,3,40\n", "which columns")]
    [InlineData("12 1200\n0 800\n45 1500\n", "1 (beginning \"12\")")]
    [InlineData("lot;percent\nA;1,234\nB;2,500\n", "is ambiguous")]
    [InlineData("lot;fraction\nA;0,1\nB;0.2\n", "Write them alike")]
    [InlineData("lot,fraction\nA,about 0.1\nB,0.2\nC,0.3\nD,0.1\n", "row 2: column \"fraction\" holds \"about 0.1\"")]
    [InlineData("fraction\n#DIV/0!\n0.2\n0.3\n0.1\n", "row 2")]
    [InlineData("fraction\n2.5\n0.5\n", "add --unit percent")]
    [InlineData("lot D n\n1 12 1200\n2 800\n3 45 1500\n4 1 10\n", "cannot show which is empty")]
    [InlineData("defective,inspected\n", "at least two lots")]
    [InlineData("\n\n", "is empty")]
    public void What_cannot_be_read_for_sure_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => RecordsFile.Fit(Save("records.csv", text))).Message);

    [Fact]
    public void Columns_can_be_given_by_heading_or_position()
    {
        string path = Save(
            "records.dat",
            "Some prose, with 3 numbers in 2 lines.\nSKIP 2\n\n  x   y\n ---  ---\n 12 1200\n 0 800\n 45 1500\n 20 1000\n"
        );
        Assert.Equal(Fractions, RecordsFile.Fit(path, new() { Defective = "1", Inspected = "Y" }).Fractions);
        Assert.Contains("no column \"3\"", Assert.Throws<InputException>(() => RecordsFile.Fit(path, new() { Fraction = "3" })).Message);
    }

    [Fact]
    public void A_workbook_is_read_by_its_values()
    {
        object?[][] counts =
        [
            ["Goods inwards"],
            [],
            [null, "Lot", "Defective", "Inspected"],
            [null, "A", 12, 1200],
            [null, "B", 0, "800"],
            [null, "C", 45, 1500],
            [null, "D", 20, 1000],
            [null, "Total", 77, 4500],
        ];
        object?[][] shares =
        [
            ["Defective (%)"],
            [new Percentage(0.01)],
            [0],
            [3],
            ["2%"],
        ];
        Assert.Equal(
            Fractions,
            RecordsFile
                .Fit(
                    Save(
                        "a.xlsx",
                        Xlsx.Of(
                            (
                                "Notes",
                                [
                                    ["Read me"],
                                ]
                            ),
                            ("Data", counts)
                        )
                    )
                )
                .Fractions
        );

        string both = Save("b.csv", Xlsx.Of(("Counts", counts), ("Shares", shares)));
        Assert.Contains("--sheet", Assert.Throws<InputException>(() => RecordsFile.Fit(both)).Message);
        Assert.Equal(Fractions, RecordsFile.Fit(both, new() { Sheet = "shares" }).Fractions);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using (var file = File.Create(PathOf("big.csv")))
            file.SetLength(200_000_001);
        using (var archive = ZipFile.Open(PathOf("big.xlsx"), ZipArchiveMode.Create))
        using (var part = archive.CreateEntry("xl/worksheets/sheet1.xml", CompressionLevel.Fastest).Open())
        {
            byte[] zeros = new byte[1_000_000];
            for (int megabyte = 0; megabyte < 201; megabyte++)
                part.Write(zeros);
        }
        foreach (string name in new[] { "big.csv", "big.xlsx" })
            Assert.Contains("limit of 200 MB", Assert.Throws<InputException>(() => RecordsFile.Fit(PathOf(name))).Message);
    }

    [Theory]
    [InlineData("1,234.5", 1234.5, null)]
    [InlineData("1.234,5", null, 1234.5)]
    [InlineData("1,234", 1234.0, 1.234)]
    [InlineData("0,234", null, 0.234)]
    [InlineData("1,23,456", 123_456.0, null)]
    [InlineData("$ 1 200", 1200.0, 1200.0)]
    [InlineData("12,50 €", null, 12.5)]
    [InlineData("(£5.00)", -5.0, null)]
    [InlineData("2.5%", 0.025, null)]
    [InlineData("1.5E-3", 0.0015, null)]
    [InlineData("12.03.2026", null, null)]
    [InlineData("1,2,3", null, null)]
    [InlineData("--1", null, null)]
    public void A_cell_is_read_under_both_decimal_marks(string text, double? withPoint, double? withComma) =>
        Assert.Equal((withPoint, withComma), CellNumber.Read(text));

    [Fact]
    public void The_printed_block_pastes_into_a_scenario()
    {
        string output = Run("fit ^/validation/samples/records.csv").Out,
            scenario = File.ReadAllText(ExampleFile);
        string block = output[output.IndexOf("[defects]\n", StringComparison.Ordinal)..].Split("\n\n")[0];
        var pasted = ScenarioFile.Read(Save("s.toml", scenario[..scenario.IndexOf("[defects]", StringComparison.Ordinal)] + block));
        Assert.Equal(RecordsFile.Fit(InRepository("validation/samples/records.csv")).Defects, pasted.Defects);
    }

    [SeededProperty(3000)]
    public void Any_file_is_read_or_refused_and_never_crashes(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        string[] pieces =
        [
            "defective",
            "inspected",
            "fraction",
            "price",
            "D",
            "Total",
            "#",
            ",",
            ",",
            ";",
            "\t",
            " ",
            "  ",
            "\n",
            "\n",
            "\n",
            "\r",
            "\"",
            "0",
            "1",
            "25",
            ".",
            "%",
            "(",
            ")",
            "-",
            "€",
            "1e999",
            "inf",
            "sep=",
            "\0",
        ];
        byte[] bytes = random.Next(3) switch
        {
            0 => Encoding.UTF8.GetBytes(string.Concat(random.GetItems(pieces, random.Next(40)))),
            1 => Encoding.UTF8.GetBytes(
                Enumerable
                    .Range(0, 3)
                    .Aggregate(Clean.Replace("lot", "price"), (text, _) =>
                        text.Insert(random.Next(text.Length), pieces[random.Next(pieces.Length)])
                    )
            ),
            _ => [.. Workbook.Select(value => random.Next(700) == 0 ? (byte)random.Next(256) : value)],
        };
        string path = Save("fuzz", bytes);
        foreach (
            Action read in new Action[]
            {
                () => RecordsFile.Fit(path),
                () => RecordsFile.Fit(path, new() { Fraction = "1" }),
                () => _ = SweepFile.Read(path, ScenarioKeyTable.Instance, new(), []).Points.ToList(),
            }
        )
        {
            Assert.True(
                Record.Exception(read) is var failure && failure is null or InputException,
                $"{Encoding.UTF8.GetString(bytes)}\n{failure}"
            );
        }
    }

    private static byte[] Workbook { get; } =
        Xlsx.Of(
            (
                "Data",
                [
                    ["defective", "inspected"],
                    [1, 10],
                    [3, 10],
                ]
            )
        );
}
