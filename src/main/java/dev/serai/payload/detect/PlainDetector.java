package dev.serai.payload.detect;

import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadType;
import dev.serai.payload.spi.Detection;
import dev.serai.payload.spi.Detector;
import dev.serai.payload.spi.Probe;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Gives a type to whatever is left: a form, text, or binary. */
final class PlainDetector implements Detector {
    private static final Pattern STRICT_PAIR = Pattern.compile("[\\w.%+*~\\[\\]$-]+=[\\w.%+*~@:/,!()'$-]*");
    private static final Pattern LOOSE_PAIR = Pattern.compile("[^\\s={<\"]+(?:=[^\\r\\n]*)?|");
    private static final Pattern PADDED_BASE64 = Pattern.compile("[\\w+/-]{6,}==?");
    private static final Pattern NEVER_TEXT =
            Pattern.compile("(?:image|audio|video|font)/.*|application/(?:pdf|zip|gzip|pkcs7-.*)");

    @Override
    public Optional<Detection> detect(Probe probe) throws IOException {
        MediaType declared = probe.declared();
        if (DeclaredTypes.isBinary(probe) || NEVER_TEXT.matcher(declared.name()).matches()) {
            return Optional.of(new Detection(PayloadType.BINARY, binaryType(probe), Map.of(), false));
        }
        PayloadType type = textType(probe);
        boolean labelFits = declared.is(type.mediaType().name()) || !DeclaredTypes.isVague(declared);
        return Optional.of(StandardDetections.text(probe, type, labelFits, Map.of(), false));
    }

    private static PayloadType textType(Probe probe) {
        for (PayloadType edi : new PayloadType[] {PayloadType.X12, PayloadType.EDIFACT}) {
            if (probe.declared().is(edi.mediaType().name())) {
                return edi;
            }
        }
        return DeclaredTypes.isVague(probe.declared()) && isForm(probe) ? PayloadType.FORM : PayloadType.TEXT;
    }

    /** The label is curl's default, so even a declared form must look like one. */
    private static boolean isForm(Probe probe) {
        String text = probe.text().strip();
        if (text.indexOf('=') < 1) {
            return false;
        }
        String[] pairs = text.split("&", -1);
        if (probe.declared().is(PayloadType.FORM.mediaType().name())) {
            boolean base64 =
                    text.length() % 4 == 0 && PADDED_BASE64.matcher(text).matches();
            return !base64 && Arrays.stream(pairs).allMatch(LOOSE_PAIR.asMatchPredicate());
        }
        int whole = probe.headIsWhole() ? pairs.length : pairs.length - 1;
        return pairs.length > 1 && Arrays.stream(pairs, 0, whole).allMatch(STRICT_PAIR.asMatchPredicate());
    }

    private static MediaType binaryType(Probe probe) {
        MediaType declared = probe.declared();
        boolean wrong = declared.isJson() || declared.isXml() || declared.name().startsWith("text/");
        boolean unsaid = DeclaredTypes.isVague(declared) && !declared.is("application/octet-stream");
        return wrong || unsaid ? Signatures.of(probe.head()).orElse(PayloadType.BINARY.mediaType()) : declared;
    }
}
