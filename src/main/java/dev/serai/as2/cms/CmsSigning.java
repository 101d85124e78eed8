package dev.serai.as2.cms;

import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.crypto.StationKey;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.time.Instant;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSet;
import org.bouncycastle.asn1.cms.Attribute;
import org.bouncycastle.asn1.cms.CMSAttributes;
import org.bouncycastle.asn1.cms.CMSObjectIdentifiers;
import org.bouncycastle.asn1.cms.ContentInfo;
import org.bouncycastle.asn1.cms.SignedData;
import org.bouncycastle.asn1.cms.SignerIdentifier;
import org.bouncycastle.asn1.cms.SignerInfo;
import org.bouncycastle.asn1.cms.Time;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSASSAPSSparams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;

/**
 * Makes detached CMS signatures from a hash, which the MIC shares. They carry only the three classic attributes,
 * because older partners refuse a signature with one that they do not know.
 */
public record CmsSigning(StationKey identity, DigestAlgorithm digest, boolean pss) {
    private static volatile SigningTime latest = SigningTime.of(Instant.EPOCH);

    /** The attribute is the same for all signatures of one second, and Bouncy Castle is slow to write a time. */
    private record SigningTime(long second, Attribute attribute) {
        static SigningTime of(Instant now) {
            return new SigningTime(
                    now.getEpochSecond(),
                    CmsSigning.attribute(CMSAttributes.signingTime, new Time(java.util.Date.from(now))));
        }
    }

    public byte[] sign(byte[] hash, Instant now) throws IOException {
        ASN1Set attributes = new DERSet(new ASN1Encodable[] {
            attribute(CMSAttributes.contentType, CMSObjectIdentifiers.data),
            signingTime(now),
            attribute(CMSAttributes.messageDigest, new DEROctetString(hash))
        });
        ParsedCertificate credential = identity.credential();
        AlgorithmIdentifier hashing = new AlgorithmIdentifier(digest.oid(), DERNull.INSTANCE);
        AlgorithmIdentifier algorithm = algorithm(hashing, hash.length);
        byte[] value;
        try {
            Signature signature = CmsVerification.signature(credential, algorithm, digest);
            signature.initSign(identity.key());
            signature.update(attributes.getEncoded(ASN1Encoding.DER));
            value = signature.sign();
        } catch (GeneralSecurityException e) {
            throw new IOException("Cannot sign as " + credential.subject() + ": " + e.getMessage(), e);
        }
        SignerInfo signer = new SignerInfo(
                new SignerIdentifier(credential.name()),
                hashing,
                attributes,
                algorithm,
                new DEROctetString(value),
                (ASN1Set) null);
        SignedData signed = new SignedData(
                new DERSet(hashing),
                new ContentInfo(CMSObjectIdentifiers.data, null),
                new DERSet(credential.holder().toASN1Structure()),
                null,
                new DERSet(signer));
        return new ContentInfo(CMSObjectIdentifiers.signedData, signed).getEncoded(ASN1Encoding.DER);
    }

    private AlgorithmIdentifier algorithm(AlgorithmIdentifier hashing, int saltLength) {
        if (!identity.credential().isRsa()) {
            return new AlgorithmIdentifier(
                    switch (digest) {
                        case SHA1 -> X9ObjectIdentifiers.ecdsa_with_SHA1;
                        case SHA224 -> X9ObjectIdentifiers.ecdsa_with_SHA224;
                        case SHA256 -> X9ObjectIdentifiers.ecdsa_with_SHA256;
                        case SHA384 -> X9ObjectIdentifiers.ecdsa_with_SHA384;
                        case SHA512 -> X9ObjectIdentifiers.ecdsa_with_SHA512;
                    });
        } else if (pss) {
            AlgorithmIdentifier mask = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_mgf1, hashing);
            return new AlgorithmIdentifier(
                    PKCSObjectIdentifiers.id_RSASSA_PSS,
                    new RSASSAPSSparams(
                            hashing, mask, new ASN1Integer(saltLength), RSASSAPSSparams.DEFAULT_TRAILER_FIELD));
        }
        return new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE);
    }

    private static Attribute signingTime(Instant now) {
        SigningTime time = latest;
        if (time.second() != now.getEpochSecond()) {
            time = SigningTime.of(now);
            latest = time;
        }
        return time.attribute();
    }

    private static Attribute attribute(ASN1ObjectIdentifier type, ASN1Encodable value) {
        return new Attribute(type, new DERSet(value));
    }
}
