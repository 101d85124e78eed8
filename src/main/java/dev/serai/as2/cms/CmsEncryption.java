package dev.serai.as2.cms;

import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.EncryptionAlgorithm;
import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.crypto.PublicKeyOperations;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.util.Optional;
import javax.crypto.Cipher;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSAESOAEPparams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.cms.CMSAuthEnvelopedDataStreamGenerator;
import org.bouncycastle.cms.CMSEnvelopedDataStreamGenerator;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.KeyTransRecipientInfoGenerator;
import org.bouncycastle.cms.RecipientInfoGenerator;
import org.bouncycastle.cms.bc.BcCMSContentEncryptorBuilder;
import org.bouncycastle.cms.jcajce.JceCMSContentEncryptorBuilder;
import org.bouncycastle.operator.AsymmetricKeyWrapper;
import org.bouncycastle.operator.GenericKey;
import org.bouncycastle.operator.OperatorException;
import org.bouncycastle.operator.OutputAEADEncryptor;

/** Writes CMS EnvelopedData, or AuthEnvelopedData for AES-GCM. */
public final class CmsEncryption {
    private CmsEncryption() {}

    public static Content encrypt(
            Content content,
            ParsedCertificate recipient,
            EncryptionAlgorithm encryption,
            Optional<DigestAlgorithm> oaep,
            Spool spool)
            throws IOException {
        RecipientInfoGenerator info =
                new KeyTransRecipientInfoGenerator(recipient.name(), new Wrapper(recipient, oaep)) {};
        Spool.Output out = spool.create();
        try (OutputStream encrypting = open(out, info, encryption)) {
            content.writeTo(encrypting);
        } catch (CMSException e) {
            throw new IOException("Cannot encrypt for " + recipient.subject() + ": " + e.getMessage(), e);
        }
        return out.finish();
    }

    private static OutputStream open(OutputStream out, RecipientInfoGenerator info, EncryptionAlgorithm encryption)
            throws CMSException, IOException {
        if (encryption.authenticated()) {
            CMSAuthEnvelopedDataStreamGenerator generator = new CMSAuthEnvelopedDataStreamGenerator();
            generator.addRecipientInfoGenerator(info);
            return generator.open(out, (OutputAEADEncryptor) new BcCMSContentEncryptorBuilder(encryption.oid())
                    .setSecureRandom(PublicKeyOperations.RANDOM)
                    .build());
        }
        CMSEnvelopedDataStreamGenerator generator = new CMSEnvelopedDataStreamGenerator();
        generator.addRecipientInfoGenerator(info);
        return generator.open(
                out,
                new JceCMSContentEncryptorBuilder(encryption.oid())
                        .setSecureRandom(PublicKeyOperations.RANDOM)
                        .build());
    }

    private static final class Wrapper extends AsymmetricKeyWrapper {
        private final ParsedCertificate recipient;
        private final boolean oaep;

        Wrapper(ParsedCertificate recipient, Optional<DigestAlgorithm> oaep) {
            super(oaep.map(Wrapper::oaep)
                    .orElse(new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE)));
            this.recipient = recipient;
            this.oaep = oaep.isPresent();
        }

        private static AlgorithmIdentifier oaep(DigestAlgorithm digest) {
            AlgorithmIdentifier hash = new AlgorithmIdentifier(digest.oid(), DERNull.INSTANCE);
            return new AlgorithmIdentifier(
                    PKCSObjectIdentifiers.id_RSAES_OAEP,
                    new RSAESOAEPparams(
                            hash,
                            new AlgorithmIdentifier(PKCSObjectIdentifiers.id_mgf1, hash),
                            RSAESOAEPparams.DEFAULT_P_SOURCE_ALGORITHM));
        }

        @Override
        public byte[] generateWrappedKey(GenericKey key) throws OperatorException {
            byte[] secret =
                    key.getRepresentation() instanceof Key jce ? jce.getEncoded() : (byte[]) key.getRepresentation();
            try {
                if (oaep) {
                    return recipient
                            .crypto()
                            .oaep(Cipher.ENCRYPT_MODE, recipient.key(), getAlgorithmIdentifier())
                            .doFinal(secret);
                }
                Cipher rsa = recipient.crypto().rsa("PKCS1Padding");
                rsa.init(Cipher.ENCRYPT_MODE, recipient.key());
                return rsa.doFinal(secret);
            } catch (GeneralSecurityException e) {
                throw new OperatorException(e.toString(), e);
            }
        }
    }
}
