using System.Reflection;

namespace EcsHybrid.Tests;

/// <summary>
/// Everything public is a promise, so Fixtures/public-surface.txt lists it and any change shows here.
/// </summary>
public class PublicSurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Fact]
    public void The_public_surface_is_the_listed_one()
    {
        string[] listed = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", "public-surface.txt"));
        Assembly[] libraries = [typeof(Run).Assembly, typeof(FourMomentum).Assembly];
        string[] present =
        [
            .. libraries
                .SelectMany(library => library.GetExportedTypes())
                .SelectMany(Lines)
                .Order(StringComparer.Ordinal),
        ];
        string current = Path.Combine(AppContext.BaseDirectory, "public-surface.current.txt");
        File.WriteAllLines(current, present);

        string[] gone = [.. listed.Except(present)],
            added = [.. present.Except(listed)];
        Assert.True(gone.Length == 0, $"Users' programs would break without:\n{string.Join('\n', gone)}");
        Assert.True(added.Length == 0, $"To promise these, make {current} the list:\n{string.Join('\n', added)}");
    }

    private static IEnumerable<string> Lines(Type type) =>
        type.GetMembers(Declared)
            .Select(Signature)
            .OfType<string>()
            .Select(member => $"{type.FullName}: {member}")
            .Append(type.FullName!);

    /// <summary>With the names and defaults of parameters, on which scripts rely too.</summary>
    private static string? Signature(MemberInfo member) =>
        member switch
        {
            FieldInfo { IsLiteral: true } field => FormattableString.Invariant(
                $"{field.Name} = {field.GetRawConstantValue()}"
            ),
            FieldInfo { IsSpecialName: false } field => $"{Name(field.FieldType)} {field.Name}",
            MethodInfo method =>
                $"{(method.IsStatic ? "static " : "")}{Name(method.ReturnType)} {method.Name}{Parameters(method)}",
            ConstructorInfo constructor => $"new{Parameters(constructor)}",
            _ => null,
        };

    private static string Parameters(MethodBase method) =>
        "("
        + string.Join(
            ", ",
            method
                .GetParameters()
                .Select(p =>
                    FormattableString.Invariant(
                        $"{Name(p.ParameterType)} {p.Name}{(p.HasDefaultValue ? " = " : "")}{(p.HasDefaultValue ? p.DefaultValue ?? "null" : "")}"
                    )
                )
        )
        + ")";

    private static string Name(Type type) =>
        type.IsGenericType
            ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Name))}>"
            : type.Name;
}
