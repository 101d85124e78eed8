package dev.serai.workflow.mail;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.content.Content;
import dev.serai.edge.mail.MailParts;
import dev.serai.payload.MediaType;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.Values;
import jakarta.mail.Message.RecipientType;
import jakarta.mail.MessagingException;
import jakarta.mail.Part;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes an action's evaluated fields into a mail. A wrong one is an {@link IllegalArgumentException} with a sentence. */
record MailFields(JsonNode fields) {
    private static final int MOST_RECIPIENTS = 1000;
    private static final Map<String, String> PRIORITIES = Map.of("high", "1", "normal", "3", "low", "5");
    private static final Pattern QUOTED_OR_SEMICOLON = Pattern.compile("(\"(?:[^\"\\\\]++|\\\\.)*+\")|;");
    private static final Pattern BYTE_LIST = Pattern.compile("\\[\\s*+\\d[\\d,\\s]*+]");

    /** Gives the sender. */
    InternetAddress writeHeaders(MimeMessage mail, String usualSender) throws MessagingException {
        InternetAddress[] from = addresses("from", text("from").isBlank() ? usualSender : text("from"));
        if (from.length != 1) {
            throw new IllegalArgumentException("The mail needs one address in 'from'.");
        }
        mail.setFrom(from[0]);
        for (RecipientType type : List.of(RecipientType.TO, RecipientType.CC, RecipientType.BCC)) {
            String field = type.toString().toLowerCase(Locale.ROOT);
            mail.setRecipients(type, addresses(field, text(field)));
        }
        if (mail.getAllRecipients() == null || mail.getAllRecipients().length > MOST_RECIPIENTS) {
            throw new IllegalArgumentException("A mail has from 1 to " + MOST_RECIPIENTS + " recipients.");
        }
        mail.setSubject(MailParts.line(text("subject")), "UTF-8");
        String importance = text("importance").strip().toLowerCase(Locale.ROOT);
        if (PRIORITIES.containsKey(importance)) {
            mail.setHeader("Importance", importance);
            mail.setHeader("X-Priority", PRIORITIES.get(importance));
        } else if (!importance.isEmpty()) {
            throw new IllegalArgumentException(
                    "The importance is Low, Normal or High, and not " + ConversionLimits.quote(importance) + ".");
        }
        receipt(mail, "Disposition-Notification-To", "readReceipt");
        receipt(mail, "Return-Receipt-To", "deliveryReceipt");
        return from[0];
    }

    void writeBody(MimeMessage mail, boolean htmlByDefault, JsonNode attachments) throws MessagingException {
        boolean html = text("isHTML").isEmpty() ? htmlByDefault : text("isHTML").equalsIgnoreCase("true");
        String body = text("body");
        List<MimeBodyPart> shown = new ArrayList<>();
        List<MimeBodyPart> attached = new ArrayList<>();
        if (!attachments.isArray() && !Values.text(attachments).isEmpty()) {
            throw new IllegalArgumentException("The attachments are not an array.");
        }
        for (JsonNode attachment : attachments) {
            MailFields file = new MailFields(attachment);
            MimeBodyPart part = file.attachment();
            String id = file.text("contentId").replaceAll("^<|>$", "");
            if (!id.matches("[!-;=?-~]{0,250}")) {
                throw new IllegalArgumentException(
                        "The contentId of an attachment has characters that an id cannot have.");
            } else if (!id.isEmpty()) {
                part.setContentID("<" + id + ">");
            }
            (html && !id.isEmpty() && body.contains("cid:" + id) ? shown : attached).add(part);
        }
        for (MimeBodyPart picture : shown) {
            picture.setDisposition(Part.INLINE);
        }
        MailParts.setText(
                wrap(wrap(mail, "mixed", attached), "related", shown),
                Content.of(body.getBytes(StandardCharsets.UTF_8)),
                MediaType.parse(html ? "text/html" : "text/plain"));
    }

    /** Gives the part that comes before the others, which is the whole when there are none. */
    private static Part wrap(Part whole, String subtype, List<MimeBodyPart> others) throws MessagingException {
        if (others.isEmpty()) {
            return whole;
        }
        MimeBodyPart first = new MimeBodyPart();
        whole.setContent(new MimeMultipart(
                subtype, Stream.concat(Stream.of(first), others.stream()).toArray(MimeBodyPart[]::new)));
        return first;
    }

    private MimeBodyPart attachment() throws MessagingException {
        JsonNode data = Values.property(fields, "contentData");
        if (data.isMissingNode() || data.isNull()) {
            throw new IllegalArgumentException("An attachment has no contentData.");
        }
        String type =
                text("contentType").isBlank() ? data.path(ContentValues.TYPE).asText("") : text("contentType");
        return MailParts.attachment(bytes(data), MediaType.parse(MailParts.line(type)), text("fileName"), "attachment");
    }

    /** The connectors take bytes as base64 or as a list of numbers. Any other text is the file itself. */
    private static Content bytes(JsonNode data) {
        String text = data.isObject() ? "" : Values.text(data);
        try {
            if (BYTE_LIST.matcher(text).matches()) {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                Pattern.compile("\\d+").matcher(text).results().forEach(number -> bytes.write(toByte(number.group())));
                return Content.of(bytes.toByteArray());
            }
            String base64 = text.replaceAll("[\\r\\n]", "");
            if (data.isTextual() && base64.length() % 4 == 0) {
                return Content.of(Base64.getDecoder().decode(base64));
            }
        } catch (IllegalArgumentException neither) {
            return Content.of(text.getBytes(StandardCharsets.UTF_8));
        }
        return ContentValues.write(data, null).content();
    }

    private static int toByte(String digits) {
        int value = Integer.parseInt(digits);
        if (value > 255) {
            throw new IllegalArgumentException("not a byte");
        }
        return value;
    }

    private void receipt(MimeMessage mail, String header, String field) throws MessagingException {
        InternetAddress[] addresses = addresses(field, text(field));
        if (addresses.length > 0) {
            mail.setHeader(header, InternetAddress.toString(addresses, header.length() + 2));
        }
    }

    private static InternetAddress[] addresses(String field, String written) {
        String list =
                QUOTED_OR_SEMICOLON.matcher(written.strip()).replaceAll(found -> found.group(1) == null ? "," : "$1");
        if (list.matches("[,\\s]*+")) {
            return new InternetAddress[0];
        }
        try {
            List<InternetAddress> parsed = MailParts.addresses(list);
            if (list.chars().noneMatch(Character::isISOControl)
                    && parsed.stream().allMatch(MailFields::isMailbox)) {
                return parsed.toArray(InternetAddress[]::new);
            }
            throw new IllegalArgumentException("not a mailbox");
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "The field '" + field + "' is not mail addresses with semicolons between them: "
                            + ConversionLimits.quote(MailParts.line(written)) + ".",
                    e);
        }
    }

    /** SMTP would send other letters than ASCII as their low bytes, which could be anything. */
    private static boolean isMailbox(InternetAddress address) {
        return !address.isGroup() && address.getAddress().matches("[ -~]+@[!-~]+");
    }

    private String text(String field) {
        return Values.text(Values.property(fields, field));
    }
}
