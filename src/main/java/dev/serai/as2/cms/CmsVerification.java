package dev.serai.as2.cms;

import dev.serai.as2.As2Exception;
import dev.serai.as2.Mic;
import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.crypto.PublicKeyOperations;
import dev.serai.as2.partner.Partner;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.SignatureException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.ASN1SetParser;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.cms.Attribute;
import org.bouncycastle.asn1.cms.CMSAttributes;
import org.bouncycastle.asn1.cms.CMSObjectIdentifiers;
import org.bouncycastle.asn1.cms.SignedDataParser;
import org.bouncycastle.asn1.cms.SignerInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSASSAPSSparams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.jcajce.io.OutputStreamFactory;
import org.jspecify.annotations.Nullable;

/** Checks a CMS signature against a partner's configured certificates. Those that the message brings count for nothing. */
public final class CmsVerification {
    private static final int MOST_SIGNERS = 8;

    /** Content that the partner signed, and its hash. */
    public record Verified(Content content, Mic mic) {}

    /** A signer's claims, taken out of the ASN.1 while a malformed one can still be blamed on the message. */
    private record Signer(
            SignerInfo info,
            String name,
            List<ParsedCertificate> named,
            DigestAlgorithm digest,
            Optional<Attributes> attributes) {}

    private record Attributes(ASN1Set all, ASN1OctetString hash) {}

    private CmsVerification() {}

    /** Verifies the signature part of a multipart/signed. */
    public static Verified detached(Content content, Content signature, Partner partner, Instant now)
            throws IOException, As2Exception {
        return verify(content, signers(signature, null, partner), partner, now);
    }

    /** Verifies SignedData that holds its content. */
    public static Verified opaque(Content der, Partner partner, Instant now, Spool spool)
            throws IOException, As2Exception {
        Spool.Output content = spool.create();
        List<Signer> signers = signers(der, content, partner);
        return verify(content.finish(), signers, partner, now);
    }

    static Signature signature(ParsedCertificate credential, AlgorithmIdentifier algorithm, DigestAlgorithm digest)
            throws GeneralSecurityException {
        return algorithm.getAlgorithm().equals(PKCSObjectIdentifiers.id_RSASSA_PSS)
                ? credential
                        .crypto()
                        .pss(
                                algorithm.getParameters() == null
                                        ? new RSASSAPSSparams()
                                        : RSASSAPSSparams.getInstance(algorithm.getParameters()))
                : credential.crypto().signature(credential.key(), digest);
    }

    private static List<Signer> signers(Content der, Spool.@Nullable Output content, Partner partner)
            throws IOException, As2Exception {
        return CmsInput.read(der, As2Exception.Reason.INTEGRITY_CHECK_FAILED, (input, structure) -> {
            SignedDataParser parser = SignedDataParser.getInstance(structure);
            skip(parser.getDigestAlgorithms());
            ASN1Encodable enclosed = parser.getEncapContentInfo().getContent(BERTags.OCTET_STRING);
            if (content != null) {
                input.stream(enclosed, in -> in, (bytes, length) -> input.write(content, bytes, length));
            } else if (enclosed != null) {
                input.stream(enclosed, in -> in, (bytes, length) -> {});
            }
            skip(parser.getCertificates());
            skip(parser.getCrls());
            ASN1Set all = ASN1Set.getInstance(parser.getSignerInfos().toASN1Primitive());
            if (all.size() == 0 || all.size() > MOST_SIGNERS) {
                throw new SignatureException("it has " + all.size() + " signers, and must have 1 to " + MOST_SIGNERS);
            }
            List<Signer> signers = new ArrayList<>();
            for (ASN1Encodable each : all) {
                SignerInfo info = SignerInfo.getInstance(each);
                ASN1Encodable id = info.getSID().getId();
                List<ParsedCertificate> named = partner.credentials().stream()
                        .filter(credential -> credential.isNamedBy(id))
                        .toList();
                signers.add(new Signer(
                        info,
                        named.isEmpty() ? ParsedCertificate.describe(id) : "",
                        named,
                        PublicKeyOperations.digest(info.getDigestAlgorithm()),
                        attributes(info)));
            }
            return signers;
        });
    }

    private static Optional<Attributes> attributes(SignerInfo info) throws SignatureException {
        ASN1Set all = info.getAuthenticatedAttributes();
        if (all == null) {
            return Optional.empty();
        } else if (!CMSObjectIdentifiers.data.equals(only(all, CMSAttributes.contentType))) {
            throw new SignatureException("what was signed is not plain data");
        }
        return Optional.of(new Attributes(all, ASN1OctetString.getInstance(only(all, CMSAttributes.messageDigest))));
    }

    private static ASN1Encodable only(ASN1Set attributes, ASN1ObjectIdentifier type) throws SignatureException {
        List<ASN1Encodable> values = new ArrayList<>();
        for (ASN1Encodable each : attributes) {
            Attribute attribute = Attribute.getInstance(each);
            if (attribute.getAttrType().equals(type)) {
                values.addAll(List.of(attribute.getAttributeValues()));
            }
        }
        if (values.size() != 1) {
            throw new SignatureException("the signed attribute " + type + " has " + values.size() + " values");
        }
        return values.get(0);
    }

    private static Verified verify(Content content, List<Signer> signers, Partner partner, Instant now)
            throws IOException, As2Exception {
        Optional<ParsedCertificate> expired = Optional.empty();
        for (Signer signer : signers) {
            // A renewed certificate often keeps its key, and it is the key that proves who signed.
            for (ParsedCertificate credential : partner.credentials()) {
                if (!signedBy(credential, signer, content)) {
                    continue;
                } else if (credential.expired(now) && !partner.demands().allowExpired()) {
                    expired = Optional.of(credential);
                    continue;
                }
                byte[] hash = signer.digest().hash(content);
                if (signer.attributes().isPresent()
                        && !MessageDigest.isEqual(
                                hash, signer.attributes().get().hash().getOctets())) {
                    throw new As2Exception(
                            As2Exception.Reason.INTEGRITY_CHECK_FAILED,
                            "its content differs from what the partner signed; something changed it on the way, often its line ends");
                }
                return new Verified(
                        content, Mic.of(hash, signer.digest(), signer.digest().usualSpelling()));
            }
        }
        if (expired.isPresent()) {
            throw new As2Exception(
                    As2Exception.Reason.AUTHENTICATION_FAILED,
                    "it is signed with the certificate " + expired.get().subject() + ", which expired at "
                            + expired.get().expires());
        } else if (signers.stream().anyMatch(signer -> !signer.named().isEmpty())) {
            throw new As2Exception(
                    As2Exception.Reason.INTEGRITY_CHECK_FAILED,
                    "its signature names the partner's certificate, but does not verify with it");
        }
        throw new As2Exception(
                As2Exception.Reason.AUTHENTICATION_FAILED,
                "it is signed by " + signers.stream().map(Signer::name).toList() + ", but partner " + partner.name()
                        + " has " + partner.credentials());
    }

    private static boolean signedBy(ParsedCertificate credential, Signer signer, Content content) throws IOException {
        try {
            Signature signature = signature(credential, signer.info().getDigestEncryptionAlgorithm(), signer.digest());
            signature.initVerify(credential.key());
            if (signer.attributes().isPresent()) {
                // As they were sent: some signers do not sort the set, and DER would.
                signature.update(signer.attributes().get().all().getEncoded(ASN1Encoding.DL));
            } else {
                content.writeTo(OutputStreamFactory.createStream(signature));
            }
            return signature.verify(signer.info().getEncryptedDigest().getOctets());
        } catch (GeneralSecurityException | RuntimeException notThisKey) {
            return false;
        }
    }

    private static void skip(@Nullable ASN1SetParser set) throws IOException {
        if (set != null) {
            set.getLoadedObject();
        }
    }
}
