package dev.serai.payload.layer;

import dev.serai.payload.spi.Layer;
import dev.serai.payload.spi.Payload;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.JsonOutline;
import java.io.IOException;
import java.util.function.Consumer;

/** The object in which Logic Apps and Power Automate carry whatever is not JSON or text. */
final class LogicAppsLayer implements Layer {
    private static final String CONTENT = "$content";
    private static final String TYPE = "$content-type";

    @Override
    public String name() {
        return "logic-apps";
    }

    @Override
    public Evidence recognise(Probe probe) throws IOException {
        return JsonEnvelopes.withString(probe, CONTENT)
                .filter(json -> json.members().keySet().stream().allMatch(name -> name.startsWith("$")))
                .map(json -> json.hasString(TYPE) ? Evidence.EVIDENT : Evidence.POSSIBLE)
                .orElse(Evidence.NONE);
    }

    @Override
    public void peel(Probe probe, Consumer<Payload> inside) throws IOException {
        JsonOutline json = probe.json().orElseThrow();
        inside.accept(JsonEnvelopes.inner(
                        probe,
                        JsonEnvelopes.base64(probe, json.member(CONTENT).orElseThrow()),
                        JsonEnvelopes.mediaType(json, TYPE))
                .withContentEncoding(json.text("$content-encoding").orElse(null)));
    }
}
