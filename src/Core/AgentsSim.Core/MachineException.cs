namespace AgentsSim.Core;

/// <summary>A failure of the machine or the cluster. The message says what failed and how to carry on.</summary>
public sealed class MachineException(string message, Exception? cause = null) : Exception(message, cause);
