package dev.serai.as2.crypto;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;

/** One of a station's private keys, with its certificate. */
public record StationKey(PrivateKey key, ParsedCertificate credential) {
    /** Finds the key's own certificate, wherever in a chain it stands. */
    public static Optional<StationKey> pair(
            PrivateKey key, List<X509Certificate> certificates, PublicKeyOperations crypto)
            throws GeneralSecurityException, IOException {
        PrivateKey adopted = crypto.adopt(key, PrivateKey.class);
        Signature signer = crypto.signature(adopted, DigestAlgorithm.SHA256);
        signer.initSign(adopted);
        byte[] proof = signer.sign();
        for (X509Certificate certificate : certificates) {
            if (verifies(certificate, key, proof)) {
                return Optional.of(new StationKey(adopted, new ParsedCertificate(certificate, crypto)));
            }
        }
        return Optional.empty();
    }

    private static boolean verifies(X509Certificate certificate, PrivateKey key, byte[] proof) {
        try {
            Signature verifier = PublicKeyOperations.JAVA.signature(key, DigestAlgorithm.SHA256);
            verifier.initVerify(certificate.getPublicKey());
            return verifier.verify(proof);
        } catch (GeneralSecurityException anotherKindOfKey) {
            return false;
        }
    }

    @Override
    public String toString() {
        return credential.toString();
    }
}
