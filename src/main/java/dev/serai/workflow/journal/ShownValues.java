package dev.serai.workflow.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.settings.Secrets;
import java.util.Locale;
import java.util.Set;

/** Makes values fit for an operator's eyes. */
final class ShownValues {
    /** Stands where {@code secureData} hides a value. */
    static final JsonNode SECURED = TextNode.valueOf("(secured)");

    private static final JsonNode HIDDEN = TextNode.valueOf("***");
    private static final Set<String> CREDENTIALS = Set.of("password", "secret", "pfx", "value", "parameter");

    private ShownValues() {}

    /** Without the known secrets, and without the credentials of a call, which a definition may spell out. */
    static JsonNode of(JsonNode value) {
        return hide(value, "");
    }

    private static JsonNode hide(JsonNode value, String parent) {
        if (value.isTextual()) {
            return TextNode.valueOf(Secrets.hide(value.textValue()));
        } else if (value.isArray()) {
            ArrayNode copy = JsonNodeFactory.instance.arrayNode(value.size());
            value.forEach(each -> copy.add(hide(each, "")));
            return copy;
        } else if (!value.isObject()) {
            return value;
        }
        ObjectNode copy = JsonNodeFactory.instance.objectNode();
        value.forEachEntry((name, each) -> {
            String small = name.toLowerCase(Locale.ROOT);
            copy.set(Secrets.hide(name), isCredential(parent, small) ? HIDDEN : hide(each, small));
        });
        return copy;
    }

    private static boolean isCredential(String parent, String name) {
        return switch (parent) {
            case "authentication" -> CREDENTIALS.contains(name);
            case "headers", "queries" -> Secrets.isSecretName(name) || name.endsWith("cookie");
            default -> false;
        };
    }
}
