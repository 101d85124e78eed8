package dev.serai.as2.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.serai.as2.As2Exception;
import dev.serai.as2.Mic;
import dev.serai.as2.cms.CmsCompression;
import dev.serai.as2.cms.CmsDecryption;
import dev.serai.as2.cms.CmsInput;
import dev.serai.as2.cms.CmsVerification;
import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.StationKey;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadException;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.payload.mime.Multipart;
import dev.serai.payload.mime.TransferEncoding;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.cms.CMSObjectIdentifiers;

/**
 * Takes the S/MIME layers off one message, in whatever order they come. A message is decrypted once, verified once and
 * decompressed once on each side of its signature; a further layer is the payload's own, and stays on.
 */
final class SmimeUnwrapper {
    private static final int SEQUENCE_TAG = 0x30;
    private static final int LONGEST_EPILOGUE = 4096;

    private final Station station;
    private final Partner partner;
    private final long limit;
    private final Instant now;
    private final Spool spool;
    private final List<String> layers = new ArrayList<>();

    private MimeEntity entity;
    private Content digested;
    private Optional<Mic> signature = Optional.empty();
    private Optional<CmsDecryption.Plaintext> plaintext = Optional.empty();
    private boolean mayExpand = true;

    private SmimeUnwrapper(MimeEntity message, Station station, Partner partner, long limit, Instant now, Spool spool) {
        this.station = station;
        this.partner = partner;
        this.limit = limit;
        this.now = now;
        this.spool = spool;
        entity = message;
        digested = message.body();
    }

    /** Throws an {@link IOException} only for a failure of ours, and a {@link As2Exception} for each fault of the message. */
    static SmimeUnwrapper open(
            MimeEntity message, Station station, Partner partner, long limit, Instant now, Spool spool)
            throws IOException, As2Exception {
        SmimeUnwrapper opening = new SmimeUnwrapper(message, station, partner, limit, now, spool);
        try {
            boolean more = true;
            while (more) {
                more = opening.peel();
            }
        } catch (PayloadException e) {
            throw new As2Exception(As2Exception.Reason.UNEXPECTED_ERROR, e.detail());
        }
        return opening;
    }

    /** What was inside, still in its transfer encoding. */
    MimeEntity entity() {
        return entity;
    }

    List<String> layers() {
        return List.copyOf(layers);
    }

    /** The hash of what the partner signed. */
    Optional<Mic> signature() {
        return signature;
    }

    /** The key that decrypted it. */
    Optional<StationKey> recipient() {
        return plaintext.map(CmsDecryption.Plaintext::identity);
    }

    /** What the MIC of an unsigned message covers: the innermost entity, or only the body when nothing wrapped it. */
    Content digested() {
        return digested;
    }

    /** To be called last, and it spares signed content, so that no answer depends on the padding alone. */
    void checkPadding() throws As2Exception {
        if (signature.isEmpty() && plaintext.filter(plain -> !plain.padded()).isPresent()) {
            throw undecipherable("its padding is wrong");
        }
    }

    private boolean peel() throws IOException, As2Exception {
        MediaType type = entity.headers().mediaType();
        if (type.name().equals("multipart/signed") && signature.isEmpty()) {
            verify(type);
            return true;
        }
        return (type.name().equals("application/pkcs7-mime") || type.name().equals("application/x-pkcs7-mime"))
                && peelCms(type);
    }

    private boolean peelCms(MediaType type) throws IOException, As2Exception {
        Content der = der(entity);
        ASN1ObjectIdentifier kind = CmsInput.type(der).orElse(CMSObjectIdentifiers.data);
        boolean authenticated = kind.equals(CMSObjectIdentifiers.authEnvelopedData);
        if ((authenticated || kind.equals(CMSObjectIdentifiers.envelopedData)) && plaintext.isEmpty()) {
            decrypt(der, authenticated);
        } else if (kind.equals(CMSObjectIdentifiers.compressedData) && mayExpand) {
            mayExpand = false;
            enter("as2-compressed", CmsCompression.expand(der, limit, spool));
        } else if (kind.equals(CMSObjectIdentifiers.signedData) && signature.isEmpty()) {
            enterSigned(CmsVerification.opaque(der, partner, now, spool));
        } else if (signature.isEmpty() && kind.equals(CMSObjectIdentifiers.data)) {
            As2Exception.Reason reason =
                    switch (type.parameter("smime-type").orElse("").toLowerCase(Locale.ROOT)) {
                        case "compressed-data" -> As2Exception.Reason.DECOMPRESSION_FAILED;
                        case "signed-data" -> As2Exception.Reason.INTEGRITY_CHECK_FAILED;
                        default -> As2Exception.Reason.DECRYPTION_FAILED;
                    };
            throw new As2Exception(reason, "its Content-Type says S/MIME, but its body is not CMS data");
        } else {
            return false;
        }
        return true;
    }

    private void decrypt(Content der, boolean authenticated) throws IOException, As2Exception {
        CmsDecryption.Plaintext plain = CmsDecryption.decrypt(der, authenticated, station, spool);
        plaintext = Optional.of(plain);
        try {
            enter("as2-encrypted", plain.content());
        } catch (PayloadException e) {
            throw undecipherable("it does not decrypt to MIME");
        }
        if (entity.headers().fields().stream()
                .noneMatch(field -> field.name().regionMatches(true, 0, "Content-", 0, 8))) {
            throw undecipherable("it does not decrypt to MIME with a Content-Type");
        }
        MediaType type = entity.headers().mediaType();
        if (signature.isEmpty() && type.name().equals("multipart/signed") && !endsCleanly(type)) {
            throw undecipherable("its decrypted end is garbled");
        }
    }

    /** CBC does not notice a change. One near the end leaves noise in or after the closing delimiter. */
    private boolean endsCleanly(MediaType type) throws IOException {
        Content body = entity.body();
        long length = Math.min(body.size(), LONGEST_EPILOGUE);
        String end = new String(body.slice(body.size() - length, length).bytes(), ISO_8859_1);
        int closing = end.lastIndexOf("--" + type.parameter("boundary").orElse("") + "--");
        return closing >= 0
                && end.substring(closing)
                        .chars()
                        .allMatch(c -> c <= '~' && (c >= ' ' || Character.isWhitespace(c) || c == 0));
    }

    private void verify(MediaType type) throws IOException, As2Exception {
        List<Content> parts = signedParts(type.parameter("boundary").orElse(""));
        if (parts.size() != 2) {
            throw new As2Exception(
                    As2Exception.Reason.INTEGRITY_CHECK_FAILED,
                    "its multipart/signed has " + parts.size() + " parts instead of content and signature");
        }
        enterSigned(CmsVerification.detached(parts.get(0), der(MimeEntity.parse(parts.get(1))), partner, now));
        Mic mic = signature.orElseThrow();
        type.parameter("micalg")
                .filter(name -> DigestAlgorithm.named(name).equals(Optional.of(mic.digest())))
                .ifPresent(name -> signature = Optional.of(new Mic(mic.value(), mic.digest(), name.strip())));
    }

    /** MIME forbids a transfer encoding on a multipart, so the header is believed only when nothing else fits. */
    private List<Content> signedParts(String boundary) throws IOException {
        try {
            return Multipart.parts(entity.body(), boundary, 8);
        } catch (PayloadException e) {
            if (TransferEncoding.find(entity.headers().transferEncoding().orElse(null))
                    .equals(Optional.of(TransferEncoding.BASE64))) {
                return Multipart.parts(entity.decodedBody(spool), boundary, 8);
            }
            throw e;
        }
    }

    private void enterSigned(CmsVerification.Verified verified) throws IOException {
        signature = Optional.of(verified.mic());
        mayExpand = true;
        enter("as2-signed", verified.content());
    }

    private void enter(String layer, Content content) throws IOException {
        layers.add(layer);
        digested = content;
        entity = MimeEntity.parse(content);
    }

    /** CMS comes as base64 without saying so, and as binary while saying base64; its first byte tells which. */
    private Content der(MimeEntity cms) throws IOException {
        boolean quoted = TransferEncoding.find(cms.headers().transferEncoding().orElse(null))
                .equals(Optional.of(TransferEncoding.QUOTED_PRINTABLE));
        byte[] first = cms.body().head(1);
        if (!quoted && first.length == 1 && first[0] == SEQUENCE_TAG) {
            return cms.body();
        }
        try {
            return (quoted ? TransferEncoding.QUOTED_PRINTABLE : TransferEncoding.BASE64).decode(cms.body(), spool);
        } catch (PayloadException neither) {
            return cms.body();
        }
    }

    private static As2Exception undecipherable(String symptom) {
        return new As2Exception(
                As2Exception.Reason.DECRYPTION_FAILED,
                symptom + ": it was encrypted with another key, or changed on the way");
    }
}
