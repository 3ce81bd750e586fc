using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Security;
using Akka.Actor;
using Akka.Annotations;
using Akka.Dispatch;

namespace AgentsSim.Cli.Tests;

/// <summary>The product builds only on what Akka promises to keep, and has no unsafe blocks.</summary>
public class PublicAkkaTests
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public
        | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] Product =
    [
        .. Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
            .Select(Path.GetFileNameWithoutExtension)
            .Where(name => name.StartsWith("AgentsSim", StringComparison.OrdinalIgnoreCase))
            .Where(name => !name.EndsWith(".Tests", StringComparison.Ordinal))
            .Select(Assembly.Load),
    ];

    [Fact]
    public void No_assembly_uses_or_overrides_what_Akka_marks_as_internal()
    {
        Assert.Contains(typeof(Agents.NodeActor).Assembly, Product);
        Assert.Contains(typeof(Terminal).Assembly, Product);

        Assert.Empty(Product.SelectMany(InternalsUsedBy));
    }

    [Fact]
    public void The_search_finds_an_internal_type_a_call_and_an_override()
    {
        string[] found = [.. InternalsUsedBy(typeof(Offender).Assembly)];

        Assert.Contains(found, use => use.EndsWith(nameof(MinimalActorRef), StringComparison.Ordinal));
        Assert.Contains(found, use => use.EndsWith("set_ShutdownTimeout", StringComparison.Ordinal));
        Assert.Contains(found, use => use.EndsWith(".Shutdown", StringComparison.Ordinal));
    }

    [Fact]
    public void No_assembly_is_compiled_with_unsafe_blocks() =>
        Assert.DoesNotContain(Product, assembly => assembly.ManifestModule.IsDefined(typeof(UnverifiableCodeAttribute)));

    private static IEnumerable<string> InternalsUsedBy(Assembly assembly)
    {
        IEnumerable<MemberInfo> overridden = assembly.GetTypes()
            .SelectMany(type => type.GetMethods(Declared))
            .Select(method => method.GetBaseDefinition());
        return ReferencedBy(assembly).Concat(overridden).Where(IsInternal)
            .Select(member => $"{assembly.GetName().Name} uses {member.DeclaringType?.Name}.{member.Name}");
    }

    // Members are matched by name, since a reference within generic code cannot be resolved without its context.
    private static List<MemberInfo> ReferencedBy(Assembly assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly.Location));
        MetadataReader metadata = file.GetMetadataReader();
        Type TypeOf(EntityHandle handle) => assembly.ManifestModule.ResolveType(MetadataTokens.GetToken(handle));

        List<MemberInfo> referenced = [.. metadata.TypeReferences.Select(handle => TypeOf(handle))];
        foreach (MemberReference member in metadata.MemberReferences.Select(metadata.GetMemberReference))
        {
            EntityHandle owner = member.Parent;
            if (owner.Kind == HandleKind.TypeSpecification)
                owner = GenericDefinitionOf((TypeSpecificationHandle)owner, metadata);
            if (owner.Kind == HandleKind.TypeReference)
                referenced.AddRange(TypeOf(owner).GetMember(metadata.GetString(member.Name), Declared));
        }
        return referenced;
    }

    private static EntityHandle GenericDefinitionOf(TypeSpecificationHandle type, MetadataReader metadata)
    {
        BlobReader signature = metadata.GetBlobReader(metadata.GetTypeSpecification(type).Signature);
        if (signature.ReadSignatureTypeCode() != SignatureTypeCode.GenericTypeInstance)
            return default;
        signature.ReadSignatureTypeCode();
        return signature.ReadTypeHandle();
    }

    private static bool IsInternal(MemberInfo member)
    {
        if (!member.Module.Name.StartsWith("Akka", StringComparison.Ordinal))
            return false;
        if (member is Type type)
            return IsMarked(type) || type.Namespace.Split('.').Contains("Internal");

        // The mark is on a property, and the reference is to its accessor.
        return IsMarked(member) || member.DeclaringType.GetProperties(Declared)
            .Any(property => IsMarked(property) && property.GetAccessors(nonPublic: true).Contains(member));
    }

    private static bool IsMarked(MemberInfo member) => member.IsDefined(typeof(InternalApiAttribute), inherit: false);

    private abstract class Offender : MessageDispatcher
    {
        protected Offender() : base(null) => ShutdownTimeout = TimeSpan.Zero;

        public MinimalActorRef Address { get; set; }

        protected override void Shutdown() => Address = null;
    }
}
