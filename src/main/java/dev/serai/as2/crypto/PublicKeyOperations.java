package dev.serai.as2.crypto;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import javax.crypto.Cipher;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSAESOAEPparams;
import org.bouncycastle.asn1.pkcs.RSASSAPSSparams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The public-key operations, which are most of the cost of a small message. They run in AWS-LC where its native library
 * loads and in the Java runtime elsewhere. No provider is registered globally.
 */
public final class PublicKeyOperations {
    public static final SecureRandom RANDOM = new SecureRandom();
    public static final PublicKeyOperations JAVA = new PublicKeyOperations(null);

    private static final Logger LOG = LoggerFactory.getLogger(PublicKeyOperations.class);

    private final @Nullable Provider fast;

    private PublicKeyOperations(@Nullable Provider fast) {
        this.fast = fast;
    }

    public static PublicKeyOperations fastest() {
        try {
            AmazonCorrettoCryptoProvider.INSTANCE.assertHealthy();
            return new PublicKeyOperations(AmazonCorrettoCryptoProvider.INSTANCE);
        } catch (RuntimeException | LinkageError e) {
            LOG.info("AS2 uses Java's slower RSA, because the native library does not load here: {}", e.toString());
            return JAVA;
        }
    }

    public boolean isNative() {
        return fast != null;
    }

    /** The key in the provider's own form, which it would otherwise build again for each operation. */
    <K extends Key> K adopt(K key, Class<K> type) throws GeneralSecurityException {
        return fast == null
                ? key
                : type.cast(KeyFactory.getInstance(key.getAlgorithm(), fast).translateKey(key));
    }

    /** A signature with PKCS#1 padding, or ECDSA, as the key demands. */
    public Signature signature(Key key, DigestAlgorithm digest) throws GeneralSecurityException {
        return signature(digest.name() + (isRsa(key) ? "withRSA" : "withECDSA"));
    }

    public Signature pss(RSASSAPSSparams parameters) throws GeneralSecurityException {
        Signature signature = signature("RSASSA-PSS");
        signature.setParameter(new PSSParameterSpec(
                digest(parameters.getHashAlgorithm()).javaName(),
                "MGF1",
                mask(parameters.getMaskGenAlgorithm()),
                parameters.getSaltLength().intValueExact(),
                1));
        return signature;
    }

    public Cipher rsa(String padding) throws GeneralSecurityException {
        String name = "RSA/ECB/" + padding;
        return fast == null ? Cipher.getInstance(name) : Cipher.getInstance(name, fast);
    }

    public Cipher oaep(int mode, Key key, AlgorithmIdentifier algorithm) throws GeneralSecurityException {
        RSAESOAEPparams parameters = algorithm.getParameters() == null
                ? new RSAESOAEPparams()
                : RSAESOAEPparams.getInstance(algorithm.getParameters());
        byte[] label = ASN1OctetString.getInstance(
                        parameters.getPSourceAlgorithm().getParameters())
                .getOctets();
        // The native library takes no label.
        Cipher cipher = (label.length == 0 ? this : JAVA).rsa("OAEPPadding");
        cipher.init(
                mode,
                key,
                new OAEPParameterSpec(
                        digest(parameters.getHashAlgorithm()).javaName(),
                        "MGF1",
                        mask(parameters.getMaskGenAlgorithm()),
                        label.length == 0 ? PSource.PSpecified.DEFAULT : new PSource.PSpecified(label)));
        return cipher;
    }

    static boolean isRsa(Key key) {
        return key.getAlgorithm().equals("RSA");
    }

    public static DigestAlgorithm digest(AlgorithmIdentifier algorithm) throws NoSuchAlgorithmException {
        return DigestAlgorithm.of(algorithm.getAlgorithm())
                .orElseThrow(() -> new NoSuchAlgorithmException(
                        "the digest " + algorithm.getAlgorithm() + " is not SHA-1 or SHA-2"));
    }

    private Signature signature(String name) throws NoSuchAlgorithmException {
        return fast == null ? Signature.getInstance(name) : Signature.getInstance(name, fast);
    }

    private static MGF1ParameterSpec mask(AlgorithmIdentifier function) throws NoSuchAlgorithmException {
        if (!function.getAlgorithm().equals(PKCSObjectIdentifiers.id_mgf1)) {
            throw new NoSuchAlgorithmException("the mask function " + function.getAlgorithm() + " is not MGF1");
        }
        return new MGF1ParameterSpec(digest(AlgorithmIdentifier.getInstance(function.getParameters()))
                .javaName());
    }
}
