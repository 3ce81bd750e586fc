namespace AgentsSim.Common;

/// <summary>Input that cannot be used. The message names the file, the line or key, the cause and the fix.</summary>
/// <param name="message">What is wrong and how to mend it, for the user.</param>
/// <param name="cause">The lower-level error, if any.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
