package dev.serai.payload.detect;

import dev.serai.payload.PayloadType;
import dev.serai.payload.spi.Detection;
import dev.serai.payload.spi.Detector;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.Html;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Deals with what claims to be JSON or XML, after every detector that could prove it something else has declined. */
final class MalformedDetector implements Detector {
    private static final Pattern XML_DECLARATION = Pattern.compile("\\s*<\\?xml\\s");
    private static final Pattern TAG = Pattern.compile("\\s*<[\\p{L}_!?]");

    private final boolean reject;

    MalformedDetector(boolean reject) {
        this.reject = reject;
    }

    @Override
    public Optional<Detection> detect(Probe probe) throws IOException {
        boolean json = probe.declared().isJson();
        boolean xml = probe.declared().isXml();
        if (Signatures.of(probe.head()).isPresent() || !(json || xml || looksLikeXml(probe))) {
            return Optional.empty();
        }
        boolean isJson = probe.first() == '{'
                || probe.first() == '['
                || (json && !XML_DECLARATION.matcher(probe.text()).lookingAt());
        if (reject) {
            throw (isJson ? probe.jsonProblem() : probe.xmlProblem()).orElseThrow();
        }
        PayloadType type = isJson ? PayloadType.JSON : PayloadType.XML;
        boolean structured = !isJson && XML_DECLARATION.matcher(probe.text()).lookingAt();
        return Optional.of(
                StandardDetections.text(probe, type, isJson ? json : xml, Map.of("wellFormed", "false"), structured));
    }

    /** An XML declaration is as good as a label. A route that repairs XML wants anything that opens with a tag. */
    private boolean looksLikeXml(Probe probe) {
        return probe.first() == '<'
                && !probe.declared().is("text/html")
                && !Html.isHtml(probe.text(), probe.declared())
                && (reject ? XML_DECLARATION : TAG).matcher(probe.text()).lookingAt();
    }
}
