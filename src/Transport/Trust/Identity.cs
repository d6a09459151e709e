using System.Formats.Asn1;
using System.Security.Cryptography.X509Certificates;
using Pawl.Protocol.Configuration;

namespace Pawl.Transport.Trust;

public enum Role
{
    Silo,
    Edge,
}

/// <summary>Whom a certificate names, in a URI among its subject alternative names. Addresses and real host names play no part.</summary>
/// <param name="Edge">Null for a silo: all silos are alike.</param>
public sealed record Identity(EdgeName? Edge)
{
    public static readonly Identity Silo = new(Edge: null);

    private const string Scheme = "urn:pawl:";
    private const string EdgeScheme = Scheme + "edge:";
    private const string SubjectAlternativeName = "2.5.29.17";

    /// <summary>Stands for a silo's URI, which Helm cannot write. No host can have a name under <c>.invalid</c> (RFC 6761).</summary>
    private const string SiloHostName = "silo.pawl.invalid";

    /// <summary>RFC 5280 §4.2.1.6: dNSName.</summary>
    private static readonly Asn1Tag HostNameTag = new(TagClass.ContextSpecific, 2);

    /// <summary>RFC 5280 §4.2.1.6: uniformResourceIdentifier.</summary>
    private static readonly Asn1Tag UriTag = new(TagClass.ContextSpecific, 6);

    public Role Role => Edge is null ? Role.Silo : Role.Edge;

    public string Urn => Edge is { } name ? EdgeScheme + name : Scheme + "silo";

    /// <summary>What a certificate claims, whoever signed it. Null unless it claims exactly one identity.</summary>
    public static Identity? ClaimedBy(X509Certificate2 certificate)
    {
        if (certificate.Extensions[SubjectAlternativeName] is not { } extension)
            return null;

        List<string> uris = [];
        try
        {
            for (var names = new AsnReader(extension.RawData, AsnEncodingRules.DER).ReadSequence(); names.HasData;)
            {
                if (names.PeekTag() == UriTag)
                    uris.Add(names.ReadCharacterString(UniversalTagNumber.IA5String, UriTag));
                else if (names.PeekTag() != HostNameTag)
                    names.ReadEncodedValue();
                else if (names.ReadCharacterString(UniversalTagNumber.IA5String, HostNameTag) == SiloHostName)
                    uris.Add(Silo.Urn);
            }
        }
        catch (AsnContentException)
        {
            return null;
        }

        if (uris.FindAll(uri => uri.StartsWith(Scheme, StringComparison.Ordinal)) is not [var urn])
            return null;
        if (urn == Silo.Urn)
            return Silo;
        return urn.StartsWith(EdgeScheme, StringComparison.Ordinal) && EdgeName.TryParse(urn.AsSpan(EdgeScheme.Length), out var name)
            ? new(name)
            : null;
    }

    public override string ToString() => Edge is { } name ? $"edge {name}" : "a silo";
}

/// <summary>Who a peer is, or why it is refused.</summary>
/// <param name="Identity">Null if it is refused.</param>
/// <param name="Reason">Null if it is accepted.</param>
/// <param name="Explanation">A clause about the certificate, such as "it expired on ...". Empty if it is not refused.</param>
public sealed record Identification(Identity? Identity, RefusalReason? Reason, string Explanation)
{
    internal static Identification Refused(RefusalReason reason, string explanation) => new(null, reason, explanation);

    /// <summary>Refuses whoever has another role.</summary>
    public Identification As(Role role) => Identity is null || Identity.Role == role
        ? this
        : Refused(RefusalReason.WrongRole, $"the certificate is that of {Identity}, not of {(role == Role.Silo ? "a silo" : "an edge")}");
}
