package dev.serai.as2.crypto;

import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.cms.CMSAlgorithm;

/** The ciphers that a message may be encrypted with. */
public enum EncryptionAlgorithm {
    AES128_CBC("aes128-cbc", CMSAlgorithm.AES128_CBC, 16),
    AES192_CBC("aes192-cbc", CMSAlgorithm.AES192_CBC, 24),
    AES256_CBC("aes256-cbc", CMSAlgorithm.AES256_CBC, 32),
    AES128_GCM("aes128-gcm", CMSAlgorithm.AES128_GCM, 16),
    AES192_GCM("aes192-gcm", CMSAlgorithm.AES192_GCM, 24),
    AES256_GCM("aes256-gcm", CMSAlgorithm.AES256_GCM, 32),
    TRIPLE_DES("3des", CMSAlgorithm.DES_EDE3_CBC, 24);

    private final String label;
    private final String oid;
    private final int keyLength;

    EncryptionAlgorithm(String label, ASN1ObjectIdentifier oid, int keyLength) {
        this.label = label;
        this.oid = oid.getId();
        this.keyLength = keyLength;
    }

    public static Optional<EncryptionAlgorithm> named(String label) {
        return Arrays.stream(values())
                .filter(cipher -> cipher.label.equals(label))
                .findFirst();
    }

    public static Optional<EncryptionAlgorithm> of(ASN1ObjectIdentifier oid) {
        return Arrays.stream(values())
                .filter(cipher -> cipher.oid.equals(oid.getId()))
                .findFirst();
    }

    public ASN1ObjectIdentifier oid() {
        return new ASN1ObjectIdentifier(oid);
    }

    public int keyLength() {
        return keyLength;
    }

    public boolean authenticated() {
        return label.endsWith("gcm");
    }
}
