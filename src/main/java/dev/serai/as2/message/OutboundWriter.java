package dev.serai.as2.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.as2.As2Exception;
import dev.serai.as2.As2Names;
import dev.serai.as2.Mic;
import dev.serai.as2.cms.CmsCompression;
import dev.serai.as2.cms.CmsEncryption;
import dev.serai.as2.cms.CmsSigning;
import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.EncryptionAlgorithm;
import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.partner.As2Settings;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.PayloadException;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.payload.mime.MimeHeaders.Field;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Wraps documents from one station for one partner, and reads the receipts that come back. Safe for many threads. */
public record OutboundWriter(Station station, Partner partner, Clock clock) {
    private static final Field BINARY = new Field(MimeWriter.TRANSFER_ENCODING, "binary");
    private static final int LONGEST_NAME = 255;

    /** A document to send. */
    public record Document(
            String messageId, Content body, String contentType, Optional<String> fileName, String subject) {}

    /**
     * The HTTP request for a document.
     *
     * @param mics each hash that would prove its arrival; the first is that of RFC 4130
     */
    public record Packed(MimeEntity request, List<Mic> mics) {}

    /** Throws a {@link FaultException} when the partner has no certificate left to encrypt to. */
    public Packed pack(Document document, Spool spool) throws IOException {
        Partner.Packing packing = partner.packing();
        Instant now = clock.instant();
        MimeEntity payload = payload(document);
        MimeEntity entity = payload;
        List<Mic> mics;
        if (packing.compress() == Partner.Compress.BEFORE_SIGNING) {
            entity = compressed(entity, spool);
        }
        if (packing.digest().isPresent()) {
            Content part = MimeWriter.serialize(entity);
            byte[] hash = digest().hash(part);
            mics = List.of(Mic.of(hash, digest(), packing.spell(digest())));
            entity = MimeWriter.signed(
                    part,
                    hash,
                    new CmsSigning(partner.signer(station), digest(), packing.pss()),
                    packing.spell(digest()),
                    now);
        } else {
            mics = unsignedMics(payload);
        }
        if (packing.compress() == Partner.Compress.AFTER_SIGNING) {
            entity = compressed(entity, spool);
        }
        if (packing.encryption().isPresent()) {
            EncryptionAlgorithm encryption = packing.encryption().get();
            Content der = CmsEncryption.encrypt(
                    MimeWriter.serialize(entity), recipient(now), encryption, packing.oaep(), spool);
            entity = cms(der, encryption.authenticated() ? "authEnveloped-data" : "enveloped-data", "smime.p7m");
        }
        return new Packed(
                MimeWriter.addressed(
                        entity,
                        As2Names.quoteIfNeeded(station.id()),
                        As2Names.quoteIfNeeded(partner.id()),
                        document.messageId(),
                        now,
                        wishes(document)),
                mics);
    }

    /** The MDN in an HTTP response, with its signature verified if it has one; nothing when there is none. */
    public Optional<Mdn> receipt(MimeEntity response, Spool spool) throws IOException, As2Exception {
        SmimeUnwrapper opened = SmimeUnwrapper.open(response, station, partner, Mdn.SIZE_LIMIT, clock.instant(), spool);
        try {
            return Mdn.read(opened.entity(), opened.signature().isPresent(), spool);
        } catch (PayloadException e) {
            throw new As2Exception(As2Exception.Reason.UNEXPECTED_ERROR, e.detail());
        }
    }

    private DigestAlgorithm digest() {
        return partner.packing().digest().orElse(DigestAlgorithm.SHA256);
    }

    private ParsedCertificate recipient(Instant now) {
        return partner.recipient(now)
                .orElseThrow(() -> new FaultException(Fault.permanent(
                        "as2-certificate-expired",
                        "The certificate of partner " + partner.name() + " has expired. Install its new one, or set "
                                + As2Settings.ALLOW_EXPIRED
                                        .named(partner.name())
                                        .key() + ", then replay.")));
    }

    /** Programs disagree on whether the MIC of an unsigned message covers its headers, and may ignore our choice of digest. */
    private List<Mic> unsignedMics(MimeEntity payload) throws IOException {
        boolean wrapped =
                partner.packing().encryption().isPresent() || partner.packing().compress() != Partner.Compress.NONE;
        Content whole = MimeWriter.serialize(payload);
        List<Mic> mics = new ArrayList<>();
        for (Content covered : wrapped ? List.of(whole, payload.body()) : List.of(payload.body(), whole)) {
            for (DigestAlgorithm digest : List.of(digest(), DigestAlgorithm.SHA1)) {
                mics.add(Mic.of(digest.hash(covered), digest, partner.packing().spell(digest)));
            }
        }
        return mics;
    }

    private List<Field> wishes(Document document) {
        Partner.Receipts receipts = partner.receipts();
        List<Field> fields = new ArrayList<>(List.of(new Field("Subject", ascii(document.subject(), LONGEST_NAME))));
        if (receipts.mode() != Partner.Mode.NONE) {
            // RFC 4130 wants a mail address here, and says that nobody may use it.
            fields.add(new Field("Disposition-Notification-To", "as2@serai.invalid"));
            if (receipts.signed()) {
                fields.add(new Field(
                        "Disposition-Notification-Options",
                        "signed-receipt-protocol=optional, pkcs7-signature; signed-receipt-micalg=optional, "
                                + partner.packing().spell(digest())));
            }
        }
        if (receipts.mode() == Partner.Mode.ASYNC) {
            fields.add(new Field(
                    "Receipt-Delivery-Option", station.url().orElseThrow().toASCIIString()));
        }
        return fields;
    }

    private static MimeEntity payload(Document document) {
        Field type = new Field(MimeWriter.CONTENT_TYPE, ascii(document.contentType(), InboundReader.LONGEST_HEADER));
        return document.fileName()
                .map(name -> MimeWriter.entity(
                        document.body(),
                        type,
                        BINARY,
                        new Field("Content-Disposition", "attachment; " + fileName(name))))
                .orElseGet(() -> MimeWriter.entity(document.body(), type, BINARY));
    }

    /** Without folders, which a careless receiver would follow; by RFC 2231 when it is not ASCII. */
    private static String fileName(String given) {
        String name = As2Names.oneLine(
                given.substring(Math.max(given.lastIndexOf('/'), given.lastIndexOf('\\')) + 1), LONGEST_NAME);
        return name.equals(ascii(name, LONGEST_NAME))
                ? "filename=" + As2Names.quote(name)
                : "filename*=UTF-8''"
                        + java.net.URLEncoder.encode(name, UTF_8)
                                .replace("+", "%20")
                                .replace("*", "%2A");
    }

    private static String ascii(String text, int limit) {
        return As2Names.oneLine(text, limit).replaceAll("[^ -~]", "?");
    }

    private static MimeEntity compressed(MimeEntity entity, Spool spool) throws IOException {
        return cms(CmsCompression.compress(MimeWriter.serialize(entity), spool), "compressed-data", "smime.p7z");
    }

    private static MimeEntity cms(Content der, String kind, String name) {
        return MimeWriter.entity(
                der,
                new Field(MimeWriter.CONTENT_TYPE, "application/pkcs7-mime; smime-type=" + kind + "; name=" + name),
                BINARY,
                new Field("Content-Disposition", "attachment; filename=\"" + name + "\""));
    }
}
