namespace FbrFit.Reports.Charts;

/// <summary>Cuts a line into dashes, separated by NaN. The SVG writer drops a dash pattern, so the gaps have to be real.</summary>
internal static class Dashing
{
    /// <summary>The coordinates are shares of an area of this size in points.</summary>
    public static (double[] X, double[] Y) Cut(double[] x, double[] y, Mark mark, double width, double height)
    {
        if (mark is not (Mark.Dashes or Mark.Dotted))
            return (x, y);
        var (on, period) = mark == Mark.Dashes ? (6.0, 10.0) : (1.5, 5.0);
        List<(double X, double Y)> points = [];
        double travelled = 0;
        for (int i = 1; i < x.Length; i++)
        {
            double length = double.Hypot((x[i] - x[i - 1]) * width, (y[i] - y[i - 1]) * height);
            (double X, double Y) At(double distance) =>
                (double.Lerp(x[i - 1], x[i], distance / length), double.Lerp(y[i - 1], y[i], distance / length));
            for (double start = -(travelled % period); start < length; start += period)
            {
                if (start + on > 0 && length > 0 && At(Math.Max(start, 0)) is { X: > -0.05 and < 1.05, Y: > -0.05 and < 1.05 } first)
                    points.AddRange(first, At(Math.Min(start + on, length)), (double.NaN, double.NaN));
            }
            travelled += length;
        }
        return ([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }
}
