package dev.serai.workflow.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.settings.Settings;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.data.XsdShapes.Part;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.ActionResult;
import dev.serai.workflow.spi.Binding;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.XMLConstants;

/** Turns JSON into XML, with the order and the namespaces that an XSD declares. */
final class XmlComposeAction implements DataOperation {
    private static final Template FORMAT_TIME = Template.of(TextNode.valueOf("@formatDateTime(item()[0], item()[1])"));

    private final Artifact<XsdShapes> schema;

    XmlComposeAction(StepDefinition action, Binding binding) {
        DataOperation.require(action, binding, "content");
        binding.understands("inputs.xmlWriterSettings.encoding", "inputs.dateTimeFormat");
        Settings settings = binding.settings();
        schema = Artifact.schema(action, binding, file -> new XsdShapes(file, settings));
    }

    @Override
    public ActionResult compute(ActionCall call) throws IOException {
        JsonNode content = ParseJsonAction.json(ActionDocuments.content(call));
        Part root = schema.get(call).roots().stream()
                .max(Comparator.comparingLong(one -> content.propertyStream()
                        .filter(field -> one.shape().parts.containsKey(field.getKey()))
                        .count()))
                .orElseThrow(() -> violation("The schema has no root element."));
        Charset charset = charset(Values.text(Values.at(call.inputs(), "xmlWriterSettings", "encoding")));
        String name = charset.name().toLowerCase(Locale.ROOT);
        Document document = new Document(
                call, charset.newEncoder(), new StringBuilder("<?xml version=\"1.0\" encoding=\"" + name + "\"?>"));
        document.element(root, content, "");
        return ActionResult.body(JsonNodeFactory.instance
                .objectNode()
                .set(
                        "xml",
                        ContentValues.envelope(
                                document.xml().toString().getBytes(charset), "application/xml; charset=" + name)));
    }

    private static Charset charset(String name) {
        try {
            Charset charset = Charset.forName(name.isEmpty() ? "UTF-8" : name);
            var unused = charset.newEncoder();
            return charset;
        } catch (IllegalArgumentException | UnsupportedOperationException e) {
            throw new PayloadException(
                    "bad-request", "Serai cannot write the encoding " + ConversionLimits.quote(name) + ".", e);
        }
    }

    private static PayloadException violation(String sentence) {
        return new PayloadException("schema-violation", sentence);
    }

    private record Document(ActionCall call, CharsetEncoder encoder, StringBuilder xml) {
        void element(Part part, JsonNode given, String outerNamespace) {
            JsonNode value = part.item()
                    .filter(item -> given.isArray())
                    .<JsonNode>map(item -> JsonNodeFactory.instance.objectNode().set(item.name(), given))
                    .orElse(given);
            JsonNode text = value.isObject() ? value.path(XsdShapes.TEXT) : value;
            check(part, value, text);
            xml.append('<').append(part.name());
            if (!part.namespace().equals(outerNamespace)) {
                attribute("xmlns", part.namespace());
            }
            if (text.isNull() && part.nillable()) {
                attribute("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
                attribute("xsi:nil", "true");
            }
            attributes(part, value);
            xml.append('>');
            escape(text(text, part));
            part.shape().parts.forEach((key, child) -> {
                JsonNode inner = key.startsWith(XsdShapes.ATTRIBUTE) ? MissingNode.getInstance() : value.path(key);
                (child.repeats() && inner.isArray() ? inner.valueStream() : Stream.of(inner))
                        .filter(one -> !one.isMissingNode() && (!one.isNull() || child.nillable()))
                        .forEach(one -> element(child, one, part.namespace()));
            });
            DataOperation.requireRoom(
                    xml.append("</").append(part.name()).append('>').length(), call);
        }

        /** Nothing in the content may be left out in silence. */
        private static void check(Part part, JsonNode value, JsonNode text) {
            value.fieldNames().forEachRemaining(key -> {
                if (!key.equals(XsdShapes.TEXT) && !part.shape().parts.containsKey(key)) {
                    throw violation("The schema has no " + ConversionLimits.quote(key) + " in " + part.name() + ".");
                }
            });
            if (part.shape().text.isEmpty() && !Values.text(text).isEmpty()) {
                throw violation("The element " + part.name() + " needs an object.");
            }
        }

        private void attributes(Part part, JsonNode value) {
            int prefixes = 0;
            for (Map.Entry<String, JsonNode> field : value.properties()) {
                Part attribute = part.shape().parts.get(field.getKey());
                if (attribute != null
                        && field.getKey().startsWith(XsdShapes.ATTRIBUTE)
                        && !field.getValue().isNull()) {
                    String prefix = attribute.namespace().equals(XMLConstants.XML_NS_URI) ? "xml" : "a" + prefixes++;
                    if (!attribute.namespace().isEmpty()) {
                        attribute("xmlns:" + prefix, attribute.namespace());
                    }
                    attribute(
                            (attribute.namespace().isEmpty() ? "" : prefix + ":") + attribute.name(),
                            text(field.getValue(), attribute));
                }
            }
        }

        private void attribute(String name, String value) {
            xml.append(' ').append(name).append("=\"");
            escape(value);
            xml.append('"');
        }

        private String text(JsonNode value, Part part) {
            JsonNode format = Values.property(call.inputs(), "dateTimeFormat");
            if (value.isContainerNode() && !ContentValues.isContent(value)) {
                throw violation("The value of " + part.name() + " cannot be an array or an object.");
            } else if (value.isNumber() && value.asText().matches("[^eE]*([eE][-+]?\\d{1,3})?")) {
                BigDecimal number = value.decimalValue();
                return (XsdShapes.isInteger(part.shape().text) ? number.stripTrailingZeros() : number).toPlainString();
            } else if (value.isTextual()
                    && part.shape().text.equals("dateTime")
                    && !Values.text(format).isEmpty()) {
                return Values.text(call.evaluate(
                        FORMAT_TIME,
                        JsonNodeFactory.instance.arrayNode().add(value).add(format)));
            }
            return value.isBoolean() ? value.asText() : Values.text(value);
        }

        private void escape(String text) {
            text.codePoints().forEach(c -> {
                if (c < ' '
                        ? c != '\t' && c != '\n' && c != '\r'
                        : Character.getType(c) == Character.SURROGATE || c == 0xFFFE || c == 0xFFFF) {
                    throw violation(String.format(Locale.ROOT, "XML cannot hold the character U+%04X.", c));
                }
                int markup = "&<>\"".indexOf(c);
                if (markup >= 0) {
                    xml.append(List.of("&amp;", "&lt;", "&gt;", "&quot;").get(markup));
                } else if (c < ' ' || (c > '~' && !encoder.canEncode(Character.toString(c)))) {
                    xml.append("&#").append(c).append(';');
                } else {
                    xml.appendCodePoint(c);
                }
            });
        }
    }
}
