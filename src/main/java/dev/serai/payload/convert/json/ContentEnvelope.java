package dev.serai.payload.convert.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;

/** Writes the {@code {"$content-type", "$content"}} object in which Logic Apps carries bytes. */
public final class ContentEnvelope {
    private ContentEnvelope() {}

    public static Content wrap(Content content, String mediaType, Spool spool) throws IOException {
        Spool.Output out = spool.create();
        out.write("{\"$content-type\":\"".getBytes(UTF_8));
        out.write(JsonStringEncoder.getInstance().quoteAsUTF8(mediaType));
        out.write("\",\"$content\":\"".getBytes(UTF_8));
        try (OutputStream base64 = Base64.getEncoder().wrap(out)) {
            content.writeTo(base64);
        }
        out.write("\"}".getBytes(UTF_8));
        return out.finish();
    }
}
