package dev.serai.payload.convert.schema;

import static dev.serai.payload.convert.input.XmlNames.qualified;

import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.payload.convert.input.ConvertSettings;
import dev.serai.payload.convert.input.MemoryLimit;
import dev.serai.payload.convert.xml.BoundedXmlReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.validation.Schema;
import javax.xml.validation.ValidatorHandler;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;

/** Feeds one document to the JDK's validator, and keeps the path that the validator does not report. */
final class XmlSchemaRun extends DefaultHandler {
    private static final int NAME_COST = 100;

    /** A bad value is reported twice: first with the cause, then under one of these codes with the place. */
    private static final Pattern REPEAT = Pattern.compile(
            "cvc-(?:type\\.3\\.1\\.3|complex-type\\.2\\.2|attribute\\.3: .* of attribute '([^']+)' on element)",
            Pattern.DOTALL);

    private record Step(String name, int position, int line, Map<String, Integer> children) {}

    private final ValidatorHandler validator;
    private final BoundedXmlReader xml;
    private final ConversionLimits bounds;
    private final MemoryLimit names;
    private final Violations violations = new Violations();
    private final Deque<Step> path = new ArrayDeque<>();
    private @Nullable String pending;
    private long textLength;

    XmlSchemaRun(Schema schema, BoundedXmlReader xml, ConversionLimits bounds) {
        this.validator = schema.newValidatorHandler();
        this.xml = xml;
        this.bounds = bounds;
        this.names = new MemoryLimit("different names", bounds.treeSize());
    }

    Violations violations() throws IOException, XMLStreamException {
        try {
            validator.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
            validator.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
            validator.setErrorHandler(this);
            validator.startDocument();
            while (xml.hasNext() && !violations.isFull()) {
                switch (xml.next()) {
                    case XMLStreamConstants.START_ELEMENT -> start();
                    case XMLStreamConstants.END_ELEMENT -> end();
                    case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> xml.textTo(this::text);
                    default -> {}
                }
            }
            return violations;
        } catch (SAXException e) {
            throw new XMLStreamException(e.getMessage(), xml.getLocation(), e);
        }
    }

    @Override
    public void error(SAXParseException e) {
        String message = Objects.toString(e.getMessage(), "");
        Matcher repeat = REPEAT.matcher(message);
        if (pending != null && repeat.lookingAt()) {
            report(repeat.group(1) == null ? "" : "/@" + repeat.group(1));
        } else {
            report("");
            pending = message;
        }
    }

    private void start() throws SAXException {
        String name = qualified(xml.getPrefix(), xml.getLocalName());
        int position = path.isEmpty() ? 1 : path.getLast().children().merge(name, 1, Integer::sum);
        names.take(position == 1 ? NAME_COST : 0);
        path.addLast(new Step(name, position, xml.getLocation().getLineNumber(), new HashMap<>()));
        for (int i = 0; i < xml.getNamespaceCount(); i++) {
            validator.startPrefixMapping(orEmpty(xml.getNamespacePrefix(i)), orEmpty(xml.getNamespaceURI(i)));
        }
        AttributesImpl attributes = new AttributesImpl();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            String local = xml.getAttributeLocalName(i);
            attributes.addAttribute(
                    orEmpty(xml.getAttributeNamespace(i)),
                    local,
                    qualified(xml.getAttributePrefix(i), local),
                    "CDATA",
                    xml.getAttributeValue(i));
        }
        validator.startElement(orEmpty(xml.getNamespaceURI()), xml.getLocalName(), name, attributes);
        report("");
        textLength = 0;
    }

    private void end() throws SAXException {
        validator.endElement(
                orEmpty(xml.getNamespaceURI()),
                xml.getLocalName(),
                path.getLast().name());
        report("");
        names.release((long) NAME_COST * path.removeLast().children().size());
        textLength = 0;
    }

    private void text(char[] chars, int offset, int length) {
        textLength += length;
        if (textLength > bounds.valueSize()) {
            throw ConversionLimits.exceeded(
                    "The text of " + where("") + " is", bounds.valueSize(), ConvertSettings.VALUE_SIZE);
        }
        try {
            validator.characters(chars, offset, length);
        } catch (SAXException e) {
            error(new SAXParseException(e.getMessage(), null, e));
        }
    }

    private void report(String attribute) {
        if (pending != null) {
            violations.add(where(attribute), pending.replaceFirst("^cvc-[\\w.-]+: ", ""));
            pending = null;
        }
    }

    private String where(String attribute) {
        StringBuilder where = new StringBuilder();
        int line = 1;
        for (Step step : path) {
            where.append('/').append(step.name()).append(step.position() > 1 ? "[" + step.position() + "]" : "");
            line = step.line();
        }
        return where + attribute + " (line " + line + ")";
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }
}
