package dev.serai.as2.crypto;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.cms.IssuerAndSerialNumber;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.X509CertificateHolder;

/** A certificate, parsed once into the forms that each message needs. It is trusted because the settings name it. */
public final class ParsedCertificate {
    private final X509Certificate certificate;
    private final X509CertificateHolder holder;
    private final IssuerAndSerialNumber name;
    private final byte[] keyIdentifier;
    private final PublicKey key;
    private final PublicKeyOperations crypto;
    private final boolean maySign;
    private final boolean mayEncrypt;

    public ParsedCertificate(X509Certificate certificate, PublicKeyOperations crypto)
            throws GeneralSecurityException, IOException {
        if (!List.of("RSA", "EC").contains(certificate.getPublicKey().getAlgorithm())) {
            throw new GeneralSecurityException(
                    "its key is " + certificate.getPublicKey().getAlgorithm() + ", and AS2 needs RSA or EC");
        }
        this.certificate = certificate;
        this.crypto = crypto;
        holder = new X509CertificateHolder(certificate.getEncoded());
        name = new IssuerAndSerialNumber(holder.toASN1Structure());
        key = crypto.adopt(certificate.getPublicKey(), PublicKey.class);
        boolean[] usage = certificate.getKeyUsage();
        maySign = usage == null || usage[0] || usage[1];
        mayEncrypt = PublicKeyOperations.isRsa(key) && (usage == null || usage[2]);
        SubjectKeyIdentifier stated = SubjectKeyIdentifier.fromExtensions(holder.getExtensions());
        keyIdentifier = stated != null
                ? stated.getKeyIdentifier()
                : DigestAlgorithm.SHA1
                        .start()
                        .digest(holder.getSubjectPublicKeyInfo()
                                .getPublicKeyData()
                                .getBytes());
    }

    public String subject() {
        return certificate.getSubjectX500Principal().getName();
    }

    public Instant expires() {
        return certificate.getNotAfter().toInstant();
    }

    public boolean expired(Instant now) {
        return now.isAfter(expires());
    }

    public boolean valid(Instant now) {
        return !expired(now) && !now.isBefore(certificate.getNotBefore().toInstant());
    }

    public boolean maySign() {
        return maySign;
    }

    public boolean mayEncrypt() {
        return mayEncrypt;
    }

    public boolean isRsa() {
        return PublicKeyOperations.isRsa(key);
    }

    /** Whether a CMS signer or recipient identifier, of either kind, means this certificate. */
    public boolean isNamedBy(ASN1Encodable identifier) {
        if (identifier instanceof ASN1OctetString octets) {
            return Arrays.equals(octets.getOctets(), keyIdentifier);
        }
        IssuerAndSerialNumber other = IssuerAndSerialNumber.getInstance(identifier);
        return other.getSerialNumber().equals(name.getSerialNumber())
                && other.getName().equals(name.getName());
    }

    /** Such an identifier in words that an operator can compare with a certificate. */
    public static String describe(ASN1Encodable identifier) {
        if (identifier instanceof ASN1OctetString octets) {
            return "key identifier " + HexFormat.of().formatHex(octets.getOctets());
        }
        IssuerAndSerialNumber named = IssuerAndSerialNumber.getInstance(identifier);
        return "serial " + named.getSerialNumber().getValue().toString(16) + " from " + named.getName();
    }

    public IssuerAndSerialNumber name() {
        return name;
    }

    public X509CertificateHolder holder() {
        return holder;
    }

    public PublicKey key() {
        return key;
    }

    public PublicKeyOperations crypto() {
        return crypto;
    }

    @Override
    public String toString() {
        return describe(name);
    }
}
