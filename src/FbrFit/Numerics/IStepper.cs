namespace FbrFit.Numerics;

/// <summary>One method of advancing an extended state by a step.</summary>
internal interface IStepper
{
    /// <summary>The power of the step size in the error estimate.</summary>
    int Order { get; }

    /// <summary>Gives the new state, its slope and an estimate of its error. False if the step could not be taken.</summary>
    bool Step(double time, double size, double[] state, double[] slope, double[] next, double[] nextSlope, double[] error);
}
