package dev.serai.wdl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.serai.payload.MediaType;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.StringJoiner;

/** The {@code $formdata} of a URL-encoded form. */
final class FormContent {
    private static final int MOST_FIELDS = 10_000;

    private FormContent() {}

    /** Nothing if there are too many fields. */
    static Optional<ArrayNode> read(byte[] bytes, MediaType type) {
        String[] pairs = new String(bytes, ISO_8859_1).split("&", MOST_FIELDS + 1);
        if (pairs.length > MOST_FIELDS) {
            return Optional.empty();
        }
        ArrayNode fields = JsonNodeFactory.instance.arrayNode();
        for (String pair : pairs) {
            String[] sides = pair.split("=", 2);
            fields.addObject()
                    .put("key", decode(sides[0], type))
                    .put("value", sides.length == 1 ? "" : decode(sides[1], type));
        }
        return Optional.of(fields);
    }

    static byte[] write(JsonNode fields, MediaType type) {
        StringJoiner form = new StringJoiner("&");
        fields.forEach(field -> form.add(encode(field, "key", type) + "=" + encode(field, "value", type)));
        return form.toString().getBytes(ISO_8859_1);
    }

    private static String decode(String escaped, MediaType type) {
        return new String(
                PercentEncoding.decode(escaped.getBytes(ISO_8859_1)),
                type.charset().orElse(StandardCharsets.UTF_8));
    }

    private static String encode(JsonNode field, String side, MediaType type) {
        return PercentEncoding.encode(ContentText.encode(Values.text(Values.property(field, side)), type))
                .replace("%20", "+");
    }
}
