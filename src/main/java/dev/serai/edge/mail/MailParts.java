package dev.serai.edge.mail;

import dev.serai.content.Content;
import dev.serai.content.TextClipper;
import dev.serai.payload.MediaType;
import jakarta.activation.DataHandler;
import jakarta.activation.DataSource;
import jakarta.mail.MessagingException;
import jakarta.mail.Part;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.ContentDisposition;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.ParameterList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/** Makes the parts and headers of a mail from what a sender supplies, so that none of it becomes another header. */
public final class MailParts {
    private static final int LONGEST_TEXT = 250;

    private MailParts() {}

    /** One line of bounded length, which can neither end a header nor start another. */
    public static String line(String text) {
        String flat = text.replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ").strip();
        return TextClipper.cut(flat, LONGEST_TEXT);
    }

    /** At least one, with commas between. Throws {@link IllegalArgumentException}. */
    public static List<InternetAddress> addresses(String text) {
        try {
            List<InternetAddress> parsed = List.of(InternetAddress.parse(text, true));
            for (InternetAddress address : parsed) {
                address.validate();
                address.setPersonal(address.getPersonal() == null ? null : line(address.getPersonal()), "UTF-8");
            }
            if (parsed.isEmpty()) {
                throw new IllegalArgumentException("no address");
            }
            return parsed;
        } catch (AddressException | UnsupportedEncodingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /**
     * A Message-ID in the sender's domain.
     *
     * @param identity a hash that only attempts at the very same mail share
     */
    public static String messageId(String identity, InternetAddress from) {
        String sender = from.getAddress();
        return "<" + identity.substring(0, 32) + sender.substring(sender.lastIndexOf('@')) + ">";
    }

    /** As HTML if that is its type, and else as plain text. */
    public static void setText(Part part, Content body, MediaType type) throws MessagingException {
        setBody(
                part,
                body,
                (type.is("text/html") ? "text/html" : "text/plain") + "; charset="
                        + charset(type).orElse("UTF-8"),
                "quoted-printable");
    }

    /**
     * A part that holds one file.
     *
     * @param otherwise the file's name when the given one has none after its folders
     */
    public static MimeBodyPart attachment(Content body, MediaType type, String name, String otherwise)
            throws MessagingException {
        MimeBodyPart attachment = new MimeBodyPart();
        // Composite types may not be base64, and nothing else keeps every byte on the way.
        boolean opaque =
                type.name().isEmpty() || type.isMultipart() || type.name().startsWith("message/");
        setBody(
                attachment,
                body,
                opaque
                        ? "application/octet-stream"
                        : type.name() + charset(type).map("; charset="::concat).orElse(""),
                "base64");
        String last = line(name).replaceAll(".*[/\\\\]", "");
        ParameterList parameters = new ParameterList();
        parameters.set("filename", last.isBlank() ? otherwise : last, "UTF-8");
        attachment.setHeader("Content-Disposition", new ContentDisposition(Part.ATTACHMENT, parameters).toString());
        return attachment;
    }

    /** A mail reader may know a charset that Java lacks, and would garble its bytes under another name. */
    private static Optional<String> charset(MediaType type) {
        return type.charset()
                .map(Charset::name)
                .or(() -> type.parameter("charset").filter(given -> given.matches("[\\w.-]{1,40}")));
    }

    private static void setBody(Part part, Content body, String type, String encoding) throws MessagingException {
        part.setDataHandler(new DataHandler(new Bytes(body, type)));
        part.setHeader("Content-Type", type);
        part.setHeader("Content-Transfer-Encoding", encoding);
    }

    private record Bytes(Content content, String type) implements DataSource {
        @Override
        public InputStream getInputStream() throws IOException {
            return content.open();
        }

        @Override
        public OutputStream getOutputStream() throws IOException {
            throw new IOException("The body is read-only.");
        }

        @Override
        public String getContentType() {
            return type;
        }

        @Override
        public String getName() {
            return "";
        }
    }
}
