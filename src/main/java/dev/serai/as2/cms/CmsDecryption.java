package dev.serai.as2.cms;

import dev.serai.as2.As2Exception;
import dev.serai.as2.crypto.EncryptionAlgorithm;
import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.crypto.PublicKeyOperations;
import dev.serai.as2.crypto.StationKey;
import dev.serai.as2.partner.Station;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.security.interfaces.RSAKey;
import java.util.ArrayList;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1SequenceParser;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.ASN1SetParser;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.cms.AuthEnvelopedDataParser;
import org.bouncycastle.asn1.cms.EncryptedContentInfoParser;
import org.bouncycastle.asn1.cms.EnvelopedDataParser;
import org.bouncycastle.asn1.cms.GCMParameters;
import org.bouncycastle.asn1.cms.KeyTransRecipientInfo;
import org.bouncycastle.asn1.cms.RecipientInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.GCMBlockCipher;
import org.bouncycastle.crypto.modes.GCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * Opens CMS EnvelopedData and AuthEnvelopedData. Neither kind of bad padding stops it: whoever could tell those from
 * other failures could decrypt a recorded message by sending changed copies (RFC 3218).
 */
public final class CmsDecryption {
    private static final int SHORTEST_TAG = 12;

    /**
     * What came out.
     *
     * @param padded false when the CBC padding was wrong, and has been left on
     */
    public record Plaintext(Content content, StationKey identity, boolean padded) {}

    private record Addressed(KeyTransRecipientInfo info, StationKey identity) {}

    private final Station station;
    private final Spool.Output out;
    private int block;

    private CmsDecryption(Station station, Spool.Output out) {
        this.station = station;
        this.out = out;
    }

    public static Plaintext decrypt(Content der, boolean authenticated, Station station, Spool spool)
            throws IOException, As2Exception {
        CmsDecryption decryption = new CmsDecryption(station, spool.create());
        StationKey identity = CmsInput.read(
                der,
                As2Exception.Reason.DECRYPTION_FAILED,
                authenticated ? decryption::authEnveloped : decryption::enveloped);
        Content plain = decryption.out.finish();
        int padding = decryption.block == 0
                ? 0
                : padding(plain.slice(plain.size() - decryption.block, decryption.block)
                        .bytes());
        return new Plaintext(plain.slice(0, plain.size() - padding), identity, decryption.block == 0 || padding > 0);
    }

    private StationKey enveloped(CmsInput input, ASN1SequenceParser structure)
            throws IOException, GeneralSecurityException, As2Exception {
        EnvelopedDataParser parser = new EnvelopedDataParser(structure);
        Addressed addressed = find(parser.getRecipientInfos());
        EncryptedContentInfoParser content = parser.getEncryptedContentInfo();
        if (cipher(content).authenticated()) {
            // Against RFC 5084 but common: GCM in plain EnvelopedData, with the tag at the end of the content.
            finish(input, gcm(input, content, addressed), new byte[0]);
        } else {
            cbc(input, content, addressed);
        }
        return addressed.identity();
    }

    private StationKey authEnveloped(CmsInput input, ASN1SequenceParser structure)
            throws IOException, GeneralSecurityException, As2Exception {
        AuthEnvelopedDataParser parser = new AuthEnvelopedDataParser(structure);
        Addressed addressed = find(parser.getRecipientInfos());
        EncryptedContentInfoParser content = parser.getAuthEncryptedContentInfo();
        if (!cipher(content).authenticated()) {
            throw new NoSuchAlgorithmException("AuthEnvelopedData needs AES-GCM");
        }
        GCMModeCipher gcm = gcm(input, content, addressed);
        ASN1SetParser attributes = parser.getAuthAttrs();
        if (attributes != null) {
            byte[] covered = attributes.toASN1Primitive().getEncoded(ASN1Encoding.DER);
            gcm.processAADBytes(covered, 0, covered.length);
        }
        finish(input, gcm, parser.getMac().getOctets());
        return addressed.identity();
    }

    private void cbc(CmsInput input, EncryptedContentInfoParser content, Addressed addressed)
            throws IOException, GeneralSecurityException, As2Exception {
        EncryptionAlgorithm encryption = cipher(content);
        String name = encryption == EncryptionAlgorithm.TRIPLE_DES ? "DESede" : "AES";
        Cipher cipher = Cipher.getInstance(name + "/CBC/NoPadding");
        byte[] iv = ASN1OctetString.getInstance(
                        content.getContentEncryptionAlgorithm().getParameters())
                .getOctets();
        cipher.init(
                Cipher.DECRYPT_MODE,
                new SecretKeySpec(unwrap(addressed, encryption.keyLength()), name),
                new IvParameterSpec(iv));
        input.stream(content.getEncryptedContent(BERTags.OCTET_STRING), in -> in, (bytes, length) -> {
            byte[] plain = cipher.update(bytes, 0, length);
            if (plain != null) {
                input.write(out, plain, plain.length);
            }
        });
        byte[] rest = cipher.doFinal();
        input.write(out, rest, rest.length);
        if (out.size() == 0) {
            throw new IOException("it has no content");
        }
        block = cipher.getBlockSize();
    }

    /** Java's own GCM holds all plaintext in memory until the tag is checked; here the spool holds it. */
    private GCMModeCipher gcm(CmsInput input, EncryptedContentInfoParser content, Addressed addressed)
            throws IOException, GeneralSecurityException, As2Exception {
        GCMParameters parameters = GCMParameters.getInstance(
                content.getContentEncryptionAlgorithm().getParameters());
        if (parameters.getIcvLen() < SHORTEST_TAG) {
            throw new GeneralSecurityException("its GCM tag is shorter than " + SHORTEST_TAG + " bytes");
        }
        GCMModeCipher gcm = GCMBlockCipher.newInstance(AESEngine.newInstance());
        KeyParameter key = new KeyParameter(unwrap(addressed, cipher(content).keyLength()));
        gcm.init(false, new AEADParameters(key, parameters.getIcvLen() * Byte.SIZE, parameters.getNonce()));
        input.stream(content.getEncryptedContent(BERTags.OCTET_STRING), in -> in, (bytes, length) -> {
            byte[] plain = new byte[gcm.getUpdateOutputSize(length)];
            input.write(out, plain, gcm.processBytes(bytes, 0, length, plain, 0));
        });
        return gcm;
    }

    private void finish(CmsInput input, GCMModeCipher gcm, byte[] tag) throws IOException, As2Exception {
        byte[] plain = new byte[gcm.getOutputSize(tag.length)];
        try {
            int length = gcm.processBytes(tag, 0, tag.length, plain, 0);
            input.write(out, plain, length + gcm.doFinal(plain, length));
        } catch (InvalidCipherTextException e) {
            throw new As2Exception(
                    As2Exception.Reason.DECRYPTION_FAILED,
                    "its GCM tag is wrong: it was encrypted with another key, or changed on the way");
        }
    }

    private Addressed find(ASN1SetParser recipients) throws As2Exception {
        List<String> others = new ArrayList<>();
        for (var recipient : ASN1Set.getInstance(recipients.toASN1Primitive())) {
            if (RecipientInfo.getInstance(recipient).getInfo() instanceof KeyTransRecipientInfo info) {
                for (StationKey identity : station.identities()) {
                    if (identity.credential().isRsa()
                            && identity.credential()
                                    .isNamedBy(info.getRecipientIdentifier().getId())) {
                        return new Addressed(info, identity);
                    }
                }
                others.add(
                        ParsedCertificate.describe(info.getRecipientIdentifier().getId()));
            } else {
                others.add("a recipient without RSA key transport");
            }
        }
        throw new As2Exception(
                As2Exception.Reason.DECRYPTION_FAILED,
                "it is encrypted for " + others + ", but station " + station.name() + " has " + station.credentials());
    }

    private static EncryptionAlgorithm cipher(EncryptedContentInfoParser content) throws NoSuchAlgorithmException {
        var oid = content.getContentEncryptionAlgorithm().getAlgorithm();
        return EncryptionAlgorithm.of(oid)
                .orElseThrow(
                        () -> new NoSuchAlgorithmException("the cipher " + oid + " is not AES-CBC, AES-GCM or 3DES"));
    }

    /** The content key, or a random one when it cannot be had, so that the failure shows where any other would. */
    private static byte[] unwrap(Addressed addressed, int length) throws GeneralSecurityException {
        byte[] decoy = new byte[length];
        PublicKeyOperations.RANDOM.nextBytes(decoy);
        StationKey identity = addressed.identity();
        PublicKeyOperations crypto = identity.credential().crypto();
        AlgorithmIdentifier algorithm = addressed.info().getKeyEncryptionAlgorithm();
        byte[] wrapped = addressed.info().getEncryptedKey().getOctets();
        int size = (((RSAKey) identity.key()).getModulus().bitLength() + 7) / 8;
        boolean oaep = algorithm.getAlgorithm().equals(PKCSObjectIdentifiers.id_RSAES_OAEP);
        Cipher rsa = oaep ? crypto.oaep(Cipher.DECRYPT_MODE, identity.key(), algorithm) : crypto.rsa("NoPadding");
        if (!oaep) {
            rsa.init(Cipher.DECRYPT_MODE, identity.key());
        }
        try {
            byte[] opened = rsa.doFinal(widen(wrapped, size));
            if (oaep) {
                return opened.length == length ? opened : decoy;
            }
            return unpad(widen(opened, size), decoy);
        } catch (GeneralSecurityException | RuntimeException e) {
            return decoy;
        }
    }

    /** Some senders drop the leading zeros of the RSA result. */
    private static byte[] widen(byte[] number, int size) {
        byte[] wide = new byte[Math.max(size, number.length)];
        System.arraycopy(number, 0, wide, wide.length - number.length, number.length);
        return wide;
    }

    /** Removes PKCS#1 v1.5 padding without a branch that depends on it; a provider would throw, which takes longer. */
    private static byte[] unpad(byte[] padded, byte[] decoy) {
        int separator = padded.length - decoy.length - 1;
        int wrong = (padded[0] & 0xff) | ((padded[1] & 0xff) ^ 2) | (padded[separator] & 0xff);
        for (int i = 2; i < separator; i++) {
            wrong |= ((padded[i] & 0xff) - 1) >>> 31;
        }
        int useDecoy = -wrong >> 31;
        byte[] key = new byte[decoy.length];
        for (int i = 0; i < key.length; i++) {
            key[i] = (byte) ((decoy[i] & useDecoy) | (padded[separator + 1 + i] & ~useDecoy));
        }
        return key;
    }

    /** The length of the PKCS#7 padding that ends the last block, or 0 when it is wrong. */
    private static int padding(byte[] last) {
        int count = last[last.length - 1] & 0xff;
        int wrong = (last.length - count) >> 31;
        for (int i = 0; i < last.length; i++) {
            int inside = (last.length - 1 - i - count) >> 31;
            wrong |= inside & ((last[i] & 0xff) ^ count);
        }
        return wrong == 0 ? count : 0;
    }
}
