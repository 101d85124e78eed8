package dev.serai.payload.layer;

import dev.serai.payload.MediaType;
import dev.serai.payload.spi.Layer;
import dev.serai.payload.spi.Payload;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.JsonOutline;
import dev.serai.payload.text.JsonValue;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** An Amazon SNS notification. A subscription confirmation is a document, because someone must act on its URL. */
final class SnsLayer implements Layer {
    private static final Set<String> KEPT = Set.of("MessageId", "TopicArn", "Subject", "Timestamp");

    @Override
    public String name() {
        return "sns";
    }

    @Override
    public Evidence recognise(Probe probe) throws IOException {
        Optional<JsonOutline> json = JsonEnvelopes.withString(probe, "TopicArn");
        return json.isPresent()
                        && json.get().hasString("Message")
                        && json.get().text("Type").orElse("").equals("Notification")
                ? Evidence.EVIDENT
                : Evidence.NONE;
    }

    @Override
    public void peel(Probe probe, Consumer<Payload> inside) throws IOException {
        JsonOutline json = probe.json().orElseThrow();
        Map<String, String> metadata = JsonEnvelopes.metadata(json, "sns.", KEPT::contains);
        Optional<JsonValue> attributes = json.member("MessageAttributes");
        if (attributes.isPresent()) {
            for (Map.Entry<String, JsonValue> attribute :
                    JsonEnvelopes.outline(probe, attributes.get()).members().entrySet()) {
                JsonEnvelopes.outline(probe, attribute.getValue())
                        .text("Value")
                        .ifPresent(value -> metadata.put("sns.MessageAttributes." + attribute.getKey(), value));
            }
        }
        inside.accept(JsonEnvelopes.data(probe, json.member("Message").orElseThrow(), MediaType.NONE)
                .withMetadata(metadata));
    }
}
