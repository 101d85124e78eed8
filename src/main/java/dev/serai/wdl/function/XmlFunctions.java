package dev.serai.wdl.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.payload.MediaType;
import dev.serai.wdl.ContentText;
import dev.serai.wdl.ContentValues;
import dev.serai.wdl.xml.JsonFromXml;
import dev.serai.wdl.xml.XPathQuery;
import dev.serai.wdl.xml.XmlEscapes;
import dev.serai.wdl.xml.XmlFromJson;
import dev.serai.wdl.xml.XmlNode;
import dev.serai.wdl.xml.XmlTreeReader;
import dev.serai.wdl.xml.XmlTreeWriter;
import java.nio.charset.Charset;
import java.util.Locale;

/** The functions on XML, which is content with an XML type. */
final class XmlFunctions {
    private XmlFunctions() {}

    static void addTo(FunctionTable table) {
        table.value("xml", 1, 1, XmlFunctions::xml);
        table.value(
                "xpath",
                2,
                2,
                call -> XPathQuery.evaluate(
                        document(call), call.string(1), call.context().valueLimit()));
        table.text("encodeXmlName", 1, 1, call -> {
            call.reserve(7L
                    * call.string(0)
                            .chars()
                            .filter(c -> !Character.isLetterOrDigit(c))
                            .count());
            return XmlEscapes.encodeName(call.string(0));
        });
        table.text("decodeXmlName", 1, 1, call -> XmlEscapes.decodeName(call.string(0)));
        table.text(
                "encodeXmlValue",
                1,
                1,
                call -> XmlTreeWriter.escape(call.string(0), call.context().valueLimit()));
        table.text("decodeXmlValue", 1, 1, call -> XmlEscapes.decodeText(call.string(0)));
    }

    static boolean isXml(JsonNode value) {
        return ContentValues.isContent(value) && type(value).isXml();
    }

    static JsonNode json(Arguments call) {
        return call.limited(JsonFromXml.convert(document(call)));
    }

    private static MediaType type(JsonNode content) {
        return MediaType.parse(content.path(ContentValues.TYPE).asText());
    }

    private static XmlNode document(Arguments call) {
        JsonNode xml = call.require(0, XmlFunctions::isXml, "an XML object, such as xml() makes");
        String text = ContentText.exactly(ContentValues.bytes(xml), type(xml))
                .orElseThrow(() -> call.failure("was given XML whose bytes are not valid in its charset."));
        return XmlTreeReader.requireKnownEncoding(XmlTreeReader.read(text, call.mostItems()));
    }

    private static JsonNode xml(Arguments call) {
        JsonNode value = call.require(0, given -> given.isTextual() || given.isObject(), "a string or an object");
        if (ContentValues.isContent(value)) {
            return relabelled(call, value);
        }
        XmlNode document = value.isTextual()
                ? XmlTreeReader.read(value.textValue(), call.mostItems())
                : XmlFromJson.convert(value, call.mostItems());
        byte[] bytes =
                XmlTreeWriter.write(document, call.context().valueLimit()).getBytes(UTF_8);
        return ContentValues.envelope(EncodingFunctions.base64(call, bytes), XPathQuery.XML_TYPE);
    }

    /** Content keeps its bytes, so the type names their charset unless they read the same in UTF-8. */
    private static JsonNode relabelled(Arguments call, JsonNode content) {
        byte[] bytes = ContentValues.bytes(content);
        Charset charset = ContentText.charset(bytes, type(content));
        boolean utf8 = charset.equals(UTF_8) || new String(bytes, charset).equals(new String(bytes, UTF_8));
        return ContentValues.envelope(
                EncodingFunctions.base64(call, bytes),
                utf8
                        ? XPathQuery.XML_TYPE
                        : "application/xml;charset=" + charset.name().toLowerCase(Locale.ROOT));
    }
}
