package dev.serai.payload.convert.schema;

import java.io.ByteArrayInputStream;
import java.net.URI;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** Compiles XSD files, with what they include and import, from local files only. */
final class XmlSchemas {
    private XmlSchemas() {}

    static Schema compile(List<String> locations) {
        try {
            SchemaFactory factory = SchemaFactory.newDefaultInstance();
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
            // EDI schemas allow 999,999 repeats of a loop; the JDK's default stops at 5,000.
            factory.setProperty("jdk.xml.maxOccurLimit", 0);
            factory.setFeature("http://apache.org/xml/features/honour-all-schemaLocations", true);
            factory.setFeature("http://apache.org/xml/features/namespace-growth", true);
            DOMImplementationLS inputs = (DOMImplementationLS) DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .getDOMImplementation();
            factory.setResourceResolver((type, namespace, publicId, reference, base) ->
                    reference == null ? null : load(inputs.createLSInput(), type, reference, base));
            return factory.newSchema(locations.stream()
                    .map(LocalSchemas::address)
                    .map(address ->
                            new StreamSource(new ByteArrayInputStream(LocalSchemas.read(address)), address.toString()))
                    .toArray(Source[]::new));
        } catch (SAXParseException e) {
            throw LocalSchemas.unusable(e.getSystemId() + ", line " + e.getLineNumber() + ",", e);
        } catch (SAXException | ParserConfigurationException | IllegalArgumentException e) {
            throw LocalSchemas.unusable(String.join(", ", locations), e);
        }
    }

    /** The W3C's own schemas name a DTD, which is read as empty. */
    private static LSInput load(LSInput input, String type, String reference, String base) {
        if (type.equals(XMLConstants.XML_DTD_NS_URI)) {
            input.setByteStream(new ByteArrayInputStream(new byte[0]));
        } else {
            URI address = LocalSchemas.resolve(URI.create(base), reference);
            input.setSystemId(address.toString());
            input.setByteStream(new ByteArrayInputStream(LocalSchemas.read(address)));
        }
        return input;
    }
}
