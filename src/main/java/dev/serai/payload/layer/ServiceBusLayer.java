package dev.serai.payload.layer;

import dev.serai.payload.spi.Layer;
import dev.serai.payload.spi.Payload;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.JsonOutline;
import dev.serai.payload.text.JsonValue;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A message as the Service Bus connector of Logic Apps shows it. */
final class ServiceBusLayer implements Layer {
    private static final String DATA = "ContentData";
    private static final Set<String> FIELDS = Set.of(
            "ContentType",
            "ContentTransferEncoding",
            "Properties",
            "MessageId",
            "To",
            "ReplyTo",
            "ReplyToSessionId",
            "Label",
            "ScheduledEnqueueTimeUtc",
            "SessionId",
            "CorrelationId",
            "SequenceNumber",
            "LockToken",
            "TimeToLive");

    /** With this many of the connector's fields, an unknown one is taken for a newer connector's. */
    private static final int CONVINCING = 5;

    @Override
    public String name() {
        return "service-bus";
    }

    @Override
    public Evidence recognise(Probe probe) throws IOException {
        return JsonEnvelopes.withString(probe, DATA)
                .map(ServiceBusLayer::evidence)
                .orElse(Evidence.NONE);
    }

    @Override
    public void peel(Probe probe, Consumer<Payload> inside) throws IOException {
        JsonOutline json = probe.json().orElseThrow();
        Payload inner = JsonEnvelopes.inner(
                        probe,
                        JsonEnvelopes.base64(probe, json.member(DATA).orElseThrow()),
                        JsonEnvelopes.mediaType(json, "ContentType"))
                .withMetadata(JsonEnvelopes.metadata(
                        json, "serviceBus.", name -> !name.startsWith("Content") && !name.equals("LockToken")));
        Optional<JsonValue> properties = json.member("Properties");
        if (properties.isPresent()) {
            inner = inner.withMetadata(JsonEnvelopes.metadata(
                    JsonEnvelopes.outline(probe, properties.get()),
                    "serviceBus.Properties.",
                    name -> !name.equals("LockToken")));
        }
        inside.accept(inner);
    }

    private static Evidence evidence(JsonOutline json) {
        long known = json.members().keySet().stream().filter(FIELDS::contains).count();
        if (known < json.size() - 1) {
            return known >= CONVINCING ? Evidence.EVIDENT : Evidence.NONE;
        }
        return known == 0 ? Evidence.POSSIBLE : Evidence.EVIDENT;
    }
}
