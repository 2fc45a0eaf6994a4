namespace ShipmentSim.Tests.Support;

/// <summary>What the example systems come to at given values, computed independently. The last four are as given in stockpyl.</summary>
public static class ReferenceSystems
{
    public static TheoryData<string, string, string[]> Cases { get; } =
        new()
        {
            {
                "imperfect-lots",
                "y=1434",
                [
                    "sales=2500000.0",
                    "salvage=20408.163265306128",
                    "ordering=3557.908519056158",
                    "purchasing=1275510.2040816327",
                    "screening=25510.20408163265",
                    "holding=3555.5476097288238",
                    "profit=1212274.2989732558",
                ]
            },
            {
                "imperfect-lots",
                "y=900 p.max=0.5",
                [
                    "sales=2500000.0",
                    "salvage=333333.33333333326",
                    "ordering=7407.407407407408",
                    "purchasing=1666666.6666666667",
                    "screening=33333.333333333336",
                    "holding=2178.082191780822",
                    "profit=1123747.843734145",
                ]
            },
            {
                "decay",
                "t1=0.3 t2=0.05",
                [
                    "cycle_length=0.35",
                    "spoiled=39.75508290676593",
                    "ordering=714.2857142857143",
                    "purchasing=8262.755885700304",
                    "holding=198.77541453382966",
                    "backorder=20.052172116190874",
                    "lost_sales=96.74836071919032",
                    "cost=9292.617547355228",
                ]
            },
            {
                "decay",
                "t1=1.2 t2=0.6 theta=2",
                [
                    "cycle_length=1.7999999999999998",
                    "spoiled=2117.5489946226676",
                    "ordering=138.8888888888889",
                    "purchasing=23826.627041620894",
                    "holding=1588.1617459670006",
                    "backorder=281.14394482762947",
                    "lost_sales=1949.0886018807862",
                    "cost=27783.9102231852",
                ]
            },
            {
                "shipments",
                "n=4 y=1663 t2=0.0086",
                [
                    "good_sales=2499433.1852361797",
                    "defective_sales=20403.536206009634",
                    "ordering=3067.2784434770942",
                    "shipping=383.4098054346368",
                    "purchasing=1275221.0128756019",
                    "screening=25504.420257512036",
                    "holding_good=2209.409380292466",
                    "holding_defective=414.61896397631364",
                    "backorder=226.59595327340048",
                    "lost_sales=294.74367718667094",
                    "profit=1212515.2320854347",
                ]
            },
            {
                "rework",
                "Q=3000",
                [
                    "setup=600.0",
                    "reworking=233.33333333333323",
                    "holding_good=487.24999999999994",
                    "holding_defective=70.3333333333333",
                    "cost=1390.9166666666665",
                ]
            },
            {
                "random-decay",
                "Q=300",
                [
                    "cycle_length=0.2622785387986738",
                    "ordering=953.1851181766006",
                    "purchasing=9150.577134495365",
                    "holding=215.36136223844073",
                    "cost=10319.123614910404",
                ]
            },
            {
                "disruptions",
                "Q=700",
                [
                    "cycle_length=0.5453723404835208",
                    "ordering=14.668877400176351",
                    "holding=77.75210256583858",
                    "lost_sales=82.36613742284743",
                    "cost=174.78711738886238",
                ]
            },
            {
                "disruptions",
                "Q=400",
                [
                    "cycle_length=0.31454608483950397",
                    "ordering=25.433475047327235",
                    "holding=44.019476043450986",
                    "lost_sales=141.63123816819098",
                    "cost=211.0841892589692",
                ]
            },
            {
                "reorder-point",
                "r=3 Q=5",
                ["ordering=30.0", "holding=62.10865654507644", "backorder=15.814924088073326", "cost=107.92358063314977"]
            },
            {
                "reorder-point",
                "r=3 Q=9 h=4 cb=28 K=4 lambda=12 L=0.5",
                ["ordering=5.333333333333333", "holding=10.61635264201702", "backorder=18.31446849411914", "cost=34.26415446946949"]
            },
        };
}
