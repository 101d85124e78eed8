package dev.serai.payload.layer;

import dev.serai.payload.MediaType;
import dev.serai.payload.spi.Layer;
import dev.serai.payload.spi.Payload;
import dev.serai.payload.spi.Probe;
import java.io.IOException;
import java.util.function.Consumer;

/** A document that was serialised as JSON when it was text already. */
final class JsonStringLayer implements Layer {
    @Override
    public String name() {
        return "json-string";
    }

    @Override
    public Evidence recognise(Probe probe) throws IOException {
        return probe.first() == '"' && probe.json().isPresent() ? Evidence.POSSIBLE : Evidence.NONE;
    }

    @Override
    public void peel(Probe probe, Consumer<Payload> inside) throws IOException {
        inside.accept(JsonEnvelopes.data(probe, probe.json().orElseThrow().root(), MediaType.NONE));
    }
}
