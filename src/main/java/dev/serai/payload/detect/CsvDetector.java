package dev.serai.payload.detect;

import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadType;
import dev.serai.payload.spi.Detection;
import dev.serai.payload.spi.Detector;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.CsvShape;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** Text that is declared or named as CSV, or that is plainly a table. */
final class CsvDetector implements Detector {
    @Override
    public Optional<Detection> detect(Probe probe) throws IOException {
        MediaType declared = probe.declared();
        boolean labelled = declared.name().endsWith("csv") || declared.name().endsWith("-separated-values");
        boolean vague = DeclaredTypes.isVague(declared) || declared.is("application/vnd.ms-excel");
        boolean named = vague
                && (probe.payload().hasExtension(".csv") || probe.payload().hasExtension(".tsv"));
        boolean said = labelled || named;
        if (!(said || maySniff(probe, vague)) || DeclaredTypes.isBinary(probe)) {
            return Optional.empty();
        }
        Optional<CsvShape> shape = CsvShape.sniff(probe.text(), probe.headIsWhole());
        boolean convincing = shape.filter(CsvShape::convincing).isPresent();
        if (!said && !convincing) {
            return Optional.empty();
        }
        Map<String, String> facts = shape.map(found ->
                        Map.of("csvSeparator", found.separator() == '\t' ? "tab" : String.valueOf(found.separator())))
                .orElse(Map.of());
        return Optional.of(StandardDetections.text(probe, PayloadType.CSV, labelled, facts, convincing));
    }

    /** Broken JSON and XML, and JSON lines, have rows of commas too. */
    private static boolean maySniff(Probe probe, boolean vague) {
        boolean markup = probe.first() == '{' || probe.first() == '[' || probe.first() == '<';
        return !markup
                && (vague || probe.declared().isJson() || probe.declared().isXml());
    }
}
