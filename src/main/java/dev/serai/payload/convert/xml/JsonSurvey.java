package dev.serai.payload.convert.xml;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.serai.payload.convert.input.MemoryLimit;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a first pass over JSON learns so that the second can write XML as it reads: whether there is one root, and the
 * attributes that come after their element's content.
 */
public final class JsonSurvey {
    private static final int ATTRIBUTE_COST = 160;

    record Attribute(String name, String value) {}

    private static final class OpenObject {
        private final long number;
        private boolean hasContent;

        OpenObject(long number) {
            this.number = number;
        }
    }

    private final Map<Long, List<Attribute>> late = new HashMap<>();
    private long topMembers;
    private boolean topIsElement;

    public JsonSurvey(JsonParser json, MemoryLimit allowance) throws IOException {
        Deque<OpenObject> open = new ArrayDeque<>();
        long objects = 0;
        JsonToken token = json.currentToken();
        while (token.isStructStart() || !json.getParsingContext().inRoot()) {
            if (token == JsonToken.FIELD_NAME) {
                member(json, open.element(), allowance);
                token = json.currentToken();
            }
            if (token == JsonToken.START_OBJECT) {
                open.push(new OpenObject(objects++));
            } else if (token == JsonToken.END_OBJECT) {
                open.pop();
            }
            token = json.nextToken();
        }
    }

    static boolean isAttribute(String key, JsonToken value) {
        return key.startsWith("@") && value.isScalarValue();
    }

    /** Logic Apps keeps the XML declaration as a member. Ours is always written, and always says UTF-8. */
    static boolean isDeclaration(String key, JsonToken value) {
        return key.equals("?xml") && value == JsonToken.START_OBJECT;
    }

    static Attribute attribute(String key, JsonParser json) throws IOException {
        return new Attribute(key.substring(1), json.hasToken(JsonToken.VALUE_NULL) ? "" : json.getText());
    }

    public boolean hasOneRoot() {
        return topMembers == 1 && topIsElement;
    }

    /** Objects are numbered from 0 in the order in which they start. */
    List<Attribute> lateAttributes(long object) {
        return late.getOrDefault(object, List.of());
    }

    private void member(JsonParser json, OpenObject object, MemoryLimit allowance) throws IOException {
        JsonStreamContext context = json.getParsingContext();
        String key = json.currentName();
        JsonToken value = json.nextToken();
        if (context.getParent().inRoot() && !isDeclaration(key, value)) {
            topMembers++;
            topIsElement = value != JsonToken.START_ARRAY;
        }
        if (!isAttribute(key, value)) {
            object.hasContent = true;
        } else if (object.hasContent) {
            Attribute attribute = attribute(key, json);
            allowance.take(
                    ATTRIBUTE_COST + (long) key.length() + attribute.value().length());
            late.computeIfAbsent(object.number, number -> new ArrayList<>()).add(attribute);
        }
    }
}
