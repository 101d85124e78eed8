package dev.serai.payload.convert.input;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.PayloadException;
import dev.serai.payload.PayloadSettings;
import dev.serai.payload.text.TextEncoding;
import dev.serai.settings.Settings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** A document whose encoding has been decided. */
public record DecodedText(Content content, TextEncoding encoding) {
    public interface Reading<T> {
        T from(Reader reader) throws IOException;
    }

    /** Nothing in the bytes tells one code page from another, so the setting counts only when somebody has set it. */
    public static Charset fallback(Settings settings) {
        return settings.isSet(PayloadSettings.FALLBACK_CHARSET.key())
                ? settings.get(PayloadSettings.FALLBACK_CHARSET)
                : StandardCharsets.UTF_8;
    }

    public static PayloadException undecodable(String subject, Charset charset, Throwable cause) {
        return new PayloadException(
                "malformed-text",
                subject + " has bytes that are not valid " + charset
                        + ". If the sender uses another code page, name it in the Content-Type,"
                        + " with 'charset' or with " + PayloadSettings.FALLBACK_CHARSET.key()
                        + "; Excel in Western Europe and the Americas writes windows-1252.",
                cause);
    }

    public static DecodedText of(InputDocument input, Charset fallback) throws IOException {
        return new DecodedText(input.content(), TextEncoding.detect(input.content(), input.mediaType(), fallback));
    }

    public <T> T read(Reading<T> reading) throws IOException {
        try (Reader reader = encoding.reader(content)) {
            return reading.from(reader);
        } catch (CharacterCodingException e) {
            throw undecodable("Line " + firstUndecodableLine(), encoding.charset(), e);
        }
    }

    /** All of it in memory, so the caller must have limited its size. */
    public String whole() throws IOException {
        return read(reader -> {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        });
    }

    /** Whether something stands before or after the text that a strict parser refuses. */
    public boolean isPadded() throws IOException {
        return encoding.text(content).size() < content.size() - encoding.markLength();
    }

    public Content toUtf8(Spool spool) throws IOException {
        return encoding.toUtf8(content, spool);
    }

    private long firstUndecodableLine() throws IOException {
        long line = 1;
        try (Reader lenient = new BufferedReader(new InputStreamReader(content.open(), encoding.charset()))) {
            int previous = 0;
            for (int c = lenient.read(); c >= 0 && c != 0xFFFD; c = lenient.read()) {
                line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
                previous = c;
            }
        }
        return line;
    }
}
