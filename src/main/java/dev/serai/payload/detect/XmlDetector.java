package dev.serai.payload.detect;

import dev.serai.payload.PayloadType;
import dev.serai.payload.spi.Detection;
import dev.serai.payload.spi.Detector;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.XmlOutline;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;

/** Well-formed XML, unless it is HTML that happens to be well formed. */
final class XmlDetector implements Detector {
    private static final Pattern PIP_ROOT = Pattern.compile("Pip(\\d[A-Z]\\d{1,2})[A-Z].*");

    @Override
    public Optional<Detection> detect(Probe probe) throws IOException {
        Optional<XmlOutline> xml = probe.xml();
        return xml.isEmpty()
                ? Optional.empty()
                : Optional.of(StandardDetections.text(
                        probe, PayloadType.XML, probe.declared().isXml(), facts(xml.get()), true));
    }

    private static Map<String, String> facts(XmlOutline xml) {
        Map<String, String> facts = new LinkedHashMap<>();
        name(facts, "xmlRoot", "xmlNamespace", xml.root());
        if (xml.soapVersion() != null) {
            facts.put("soapVersion", xml.soapVersion());
        }
        if (xml.soapBody() != null) {
            name(facts, "soapBodyRoot", "soapBodyNamespace", xml.soapBody());
        }
        Matcher pip = PIP_ROOT.matcher(xml.root().getLocalPart());
        if (xml.processCode() != null) {
            facts.put("pipCode", xml.processCode());
        } else if (pip.matches()) {
            facts.put("pipCode", pip.group(1));
        }
        return facts;
    }

    private static void name(Map<String, String> facts, String local, String namespace, QName name) {
        facts.put(local, name.getLocalPart());
        if (!name.getNamespaceURI().isEmpty()) {
            facts.put(namespace, name.getNamespaceURI());
        }
    }
}
