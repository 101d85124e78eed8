package dev.serai.payload.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.PayloadException;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Runs conversions from text to text. */
final class Conversions {
    static final Settings DEFAULTS = new Settings(Map.of());
    static final Converter CONVERTER = new Converter(DEFAULTS);
    static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";

    interface Work {
        Content in(Spool spool) throws IOException;
    }

    private Conversions() {}

    static InputDocument input(String text) {
        return new InputDocument(Content.of(text.getBytes(UTF_8)));
    }

    static Converter converter(String key, String value) {
        return new Converter(new Settings(Map.of(key, value)));
    }

    static String result(Work work) throws IOException {
        try (Spool spool = new Spool(Path.of(System.getProperty("java.io.tmpdir")))) {
            return new String(work.in(spool).bytes(), UTF_8);
        }
    }

    static String json(PayloadType from, String text) throws IOException {
        return json(from, text, new ConvertOptions());
    }

    static String json(PayloadType from, String text, ConvertOptions options) throws IOException {
        return result(spool -> CONVERTER.toJson(input(text), from, options, spool));
    }

    static String xml(String json) throws IOException {
        return xml(PayloadType.JSON, json, new ConvertOptions());
    }

    /** The XML after its declaration. */
    static String xml(PayloadType from, String text, ConvertOptions options) throws IOException {
        String xml = result(spool -> CONVERTER.toXml(input(text), from, options, spool));
        assertThat(xml).startsWith(DECLARATION);
        return xml.substring(DECLARATION.length());
    }

    /** The reason and the detail of the error. */
    static String refusal(ThrowingCallable call) {
        PayloadException refusal = catchThrowableOfType(PayloadException.class, call);
        assertThat(refusal).as("the refusal").isNotNull();
        return refusal.reason() + ": " + refusal.detail();
    }

    /** Lets a test write JSON with single quotes, and line ends as a tilde. */
    static String q(String text) {
        return text.replace('\'', '"').replace('~', '\n');
    }
}
