package dev.serai.as2.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.as2.cms.CmsSigning;
import dev.serai.content.Content;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.payload.mime.MimeHeaders;
import dev.serai.payload.mime.MimeHeaders.Field;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** Writes the MIME that messages and receipts share. */
public final class MimeWriter {
    static final String CONTENT_TYPE = "Content-Type";
    static final String TRANSFER_ENCODING = "Content-Transfer-Encoding";

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss Z", Locale.US)
            .withZone(ZoneOffset.UTC);

    private MimeWriter() {}

    /** Headers, an empty line and the body, as {@link MimeEntity#parse} reads them. */
    public static Content serialize(MimeEntity entity) {
        StringBuilder head = new StringBuilder();
        for (Field field : entity.headers().fields()) {
            head.append(field.name()).append(": ").append(field.value()).append("\r\n");
        }
        return new ConcatenatedContent(Content.of(head.append("\r\n").toString().getBytes(UTF_8)), entity.body());
    }

    static MimeEntity entity(Content body, Field... fields) {
        return new MimeEntity(new MimeHeaders(List.of(fields)), body);
    }

    /** A multipart/signed around a part whose hash is known. */
    static MimeEntity signed(Content part, byte[] hash, CmsSigning signing, String micalg, Instant now)
            throws IOException {
        String boundary = boundary();
        String signature = "\r\n--" + boundary + "\r\n"
                + "Content-Type: application/pkcs7-signature; name=smime.p7s; smime-type=signed-data\r\n"
                + "Content-Transfer-Encoding: base64\r\n"
                + "Content-Disposition: attachment; filename=\"smime.p7s\"\r\n\r\n"
                + Base64.getMimeEncoder().encodeToString(signing.sign(hash, now))
                + "\r\n--" + boundary + "--\r\n";
        return entity(
                new ConcatenatedContent(text("--" + boundary + "\r\n"), part, text(signature)),
                new Field(
                        CONTENT_TYPE,
                        "multipart/signed; protocol=\"application/pkcs7-signature\"; micalg=" + micalg + "; boundary=\""
                                + boundary + "\""));
    }

    /** The entity as an HTTP message: its own headers, after those of AS2 and the given ones. */
    static MimeEntity addressed(
            MimeEntity entity, String from, String to, String messageId, Instant now, List<Field> more) {
        List<Field> fields = new ArrayList<>(List.of(
                new Field("AS2-Version", "1.2"),
                new Field("AS2-From", from),
                new Field("AS2-To", to),
                new Field("Message-ID", messageId),
                new Field("Date", DATE.format(now)),
                new Field("MIME-Version", "1.0"),
                new Field("EDIINT-Features", "multiple-attachments")));
        fields.addAll(more);
        fields.addAll(entity.headers().fields());
        return new MimeEntity(new MimeHeaders(fields), entity.body());
    }

    /** Unguessable, so that no payload can contain it. */
    static String boundary() {
        return "serai-" + UUID.randomUUID();
    }

    /** HTTP headers arrive as Latin-1, so this gives an echoed one its bytes back. */
    static Content text(String text) {
        return Content.of(text.getBytes(ISO_8859_1));
    }
}
