using System.Reflection;

namespace DerCam.Files.Reports;

/// <summary>The chart library, which the Plotly.NET package carries. We use nothing else of that package.</summary>
public static class Plotly
{
    public static Stream Script()
    {
        var package = Assembly.Load("Plotly.NET");
        return package.GetManifestResourceStream(package.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)))!;
    }
}
