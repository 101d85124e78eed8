package dev.serai.payload.detect;

import dev.serai.payload.PayloadType;
import dev.serai.payload.spi.Detection;
import dev.serai.payload.spi.Detector;
import dev.serai.payload.spi.Probe;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** X12 and EDIFACT, by their envelopes. The facts are those of the first interchange and its first message. */
final class EdiDetector implements Detector {
    /** Sixteen elements, of any width because senders trim the padding; then the terminator. */
    private static final Pattern ISA = Pattern.compile(
            "ISA([^\\w\\s]|\\t)\\d\\d\\1(?:(?:(?!\\1).){0,40}\\1){14}\\R?(.)(?:\\R(?=[^\\w\\s]))?(.)", Pattern.DOTALL);

    private static final Pattern UNA = Pattern.compile("UNA(.)(.).(.).(.)\\s*(?=U[NI][BHG]\\2)", Pattern.DOTALL);
    private static final Pattern UNB =
            Pattern.compile("UNB([+\\x1D])[A-Z]{4}[:\\x1F]\\d|UNH\\+[^+']{1,14}\\+[A-Z]{6}:");

    @Override
    public Optional<Detection> detect(Probe probe) throws IOException {
        if (probe.first() != 'I' && probe.first() != 'U') {
            return Optional.empty();
        }
        String text = new String(probe.head(), probe.encoding().charset())
                .replace("\uFEFF", "")
                .stripLeading();
        Matcher isa = ISA.matcher(text);
        if (isa.lookingAt()) {
            return verdict(
                    probe,
                    PayloadType.X12,
                    x12(new EdiSegments(
                            text,
                            EdiSegments.UNUSED,
                            text.charAt(3),
                            EdiSegments.UNUSED,
                            isa.group(3).charAt(0))));
        }
        Matcher una = UNA.matcher(text);
        if (una.lookingAt()) {
            int release = text.charAt(6) == ' ' ? EdiSegments.UNUSED : text.charAt(6);
            return verdict(
                    probe,
                    PayloadType.EDIFACT,
                    edifact(new EdiSegments(
                            text.substring(una.end()), text.charAt(3), text.charAt(4), release, text.charAt(8))));
        }
        if (UNB.matcher(text).lookingAt()) {
            EdiSegments segments = text.charAt(3) == '+'
                    ? new EdiSegments(text, ':', '+', '?', '\'')
                    : new EdiSegments(text, 0x1F, 0x1D, EdiSegments.UNUSED, 0x1C);
            return verdict(probe, PayloadType.EDIFACT, edifact(segments));
        }
        return Optional.empty();
    }

    private static Optional<Detection> verdict(Probe probe, PayloadType type, Map<String, String> facts)
            throws IOException {
        boolean labelFits =
                probe.declared().is(type.mediaType().name()) || probe.declared().is("application/edi-consent");
        return Optional.of(StandardDetections.text(probe, type, labelFits, facts, true));
    }

    private static Map<String, String> x12(EdiSegments segments) {
        Map<String, String> facts = new LinkedHashMap<>();
        segments.note(facts, "x12TransactionSet", "ST", 1, 0);
        segments.note(facts, "ediSender", "ISA", 6, 0);
        segments.note(facts, "ediReceiver", "ISA", 8, 0);
        segments.note(facts, "ediControlNumber", "ISA", 13, 0);
        segments.note(facts, "ediVersion", "GS", 8, 0);
        return facts;
    }

    private static Map<String, String> edifact(EdiSegments segments) {
        Map<String, String> facts = new LinkedHashMap<>();
        segments.note(facts, "edifactMessageType", "UNH", 2, 0);
        segments.note(facts, "ediSender", "UNB", 2, 0);
        segments.note(facts, "ediReceiver", "UNB", 3, 0);
        segments.note(facts, "ediControlNumber", "UNB", 5, 0);
        String version = segments.value("UNH", 2, 1) + segments.value("UNH", 2, 2);
        if (!version.isEmpty()) {
            facts.put("ediVersion", version);
        }
        return facts;
    }
}
