using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace DerCam.Forecasting.Regression;

/// <summary>The normal equations of a linear regression, added up one case at a time.</summary>
internal sealed class LeastSquares(int size)
{
    /// <summary>XᵀX row by row, then Xᵀy, then yᵀy and the number of cases.</summary>
    private readonly double[] sums = new double[(size * (size + 1)) + 2];

    public void Add(ReadOnlySpan<double> x, double y)
    {
        for (var row = 0; row <= size; row++)
        {
            AddTimes(sums.AsSpan(row * size, size), x, row < size ? x[row] : y);
        }

        sums[^2] += y * y;
        sums[^1]++;
    }

    public void Add(LeastSquares other, double weight) => AddTimes(sums, other.sums, weight);

    /// <summary>Lets the cases so far count for this share of what they did.</summary>
    public void Fade(double share) => AddTimes(sums, sums, share - 1);

    /// <summary>Ridge regression towards a prior, which counts for as much as this many cases of the usual size.</summary>
    /// <param name="leastSize">Keeps the weights tame for a load so regular that they could fit it exactly.</param>
    public double[] Solve(double[] prior, double priorCases, double leastSize)
    {
        if (!(sums[^2] > 0))
        {
            return prior;
        }

        var matrix = new DenseMatrix(size, size, sums[..(size * size)]);
        var vector = new DenseVector(sums[(size * size)..^2]);
        for (var i = 0; i < size; i++)
        {
            var stiffness = (priorCases * Math.Max(sums[^2] / sums[^1], leastSize * leastSize)) + (1e-6 * matrix[i, i]);
            matrix[i, i] += stiffness;
            vector[i] += stiffness * prior[i];
        }

        return matrix.Cholesky().Solve(vector).AsArray();
    }

    private static void AddTimes(Span<double> sums, ReadOnlySpan<double> values, double factor)
    {
        var i = 0;
        for (; factor != 0 && i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(sums[i..]) + (new Vector<double>(values[i..]) * factor)).CopyTo(sums[i..]);
        }

        for (; factor != 0 && i < sums.Length; i++)
        {
            sums[i] += values[i] * factor;
        }
    }
}
