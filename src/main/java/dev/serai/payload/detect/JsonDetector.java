package dev.serai.payload.detect;

import dev.serai.payload.PayloadType;
import dev.serai.payload.spi.Detection;
import dev.serai.payload.spi.Detector;
import dev.serai.payload.spi.Probe;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** An object or an array; a lone string or number only when it is declared as JSON. */
final class JsonDetector implements Detector {
    @Override
    public Optional<Detection> detect(Probe probe) throws IOException {
        boolean declared = probe.declared().isJson();
        Optional<Boolean> container = probe.json().map(json -> json.root().isContainer());
        return container.isPresent() && (declared || container.get())
                ? Optional.of(StandardDetections.text(probe, PayloadType.JSON, declared, Map.of(), container.get()))
                : Optional.empty();
    }
}
