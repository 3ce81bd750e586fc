// Most of these tests start the tool, and many a cluster, so the filter for quick tests leaves the whole project out.
[assembly: AssemblyTrait("Speed", "Slow")]
