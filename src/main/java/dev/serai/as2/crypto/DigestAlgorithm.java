package dev.serai.as2.crypto;

import dev.serai.content.Content;
import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.oiw.OIWObjectIdentifiers;

/** The hash functions that signatures and MICs may use. */
public enum DigestAlgorithm {
    SHA1("SHA-1", OIWObjectIdentifiers.idSHA1),
    SHA224("SHA-224", NISTObjectIdentifiers.id_sha224),
    SHA256("SHA-256", NISTObjectIdentifiers.id_sha256),
    SHA384("SHA-384", NISTObjectIdentifiers.id_sha384),
    SHA512("SHA-512", NISTObjectIdentifiers.id_sha512);

    private final String javaName;
    private final String oid;

    DigestAlgorithm(String javaName, ASN1ObjectIdentifier oid) {
        this.javaName = javaName;
        this.oid = oid.getId();
    }

    /** Reads every spelling in use: {@code sha256}, {@code SHA-256}, {@code sha2_256}, {@code rsa-sha1}. */
    public static Optional<DigestAlgorithm> named(String spelling) {
        String plain = spelling.strip()
                .toUpperCase(Locale.ROOT)
                .replace("_", "")
                .replace("-", "")
                .replace("RSA", "");
        return Arrays.stream(values())
                .filter(digest -> plain.equals(digest.name())
                        || plain.equals("SHA2" + digest.name().substring(3)))
                .findFirst();
    }

    static Optional<DigestAlgorithm> of(ASN1ObjectIdentifier oid) {
        return Arrays.stream(values())
                .filter(digest -> digest.oid.equals(oid.getId()))
                .findFirst();
    }

    public ASN1ObjectIdentifier oid() {
        return new ASN1ObjectIdentifier(oid);
    }

    String javaName() {
        return javaName;
    }

    /** The name of RFC 5751, {@code sha-256}, or that of RFC 3851, {@code sha256}. */
    public String spelled(boolean hyphen) {
        return (hyphen ? javaName : name()).toLowerCase(Locale.ROOT);
    }

    /** The spelling that most programs read: SHA-1 is older than the hyphen, the others are not. */
    public String usualSpelling() {
        return spelled(this != SHA1);
    }

    public MessageDigest start() {
        try {
            return MessageDigest.getInstance(javaName);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java runtime has no " + javaName, e);
        }
    }

    public byte[] hash(Content content) throws IOException {
        MessageDigest digest = start();
        content.writeTo(new java.security.DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return digest.digest();
    }
}
