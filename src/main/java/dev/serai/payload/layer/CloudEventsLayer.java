package dev.serai.payload.layer;

import dev.serai.payload.MediaType;
import dev.serai.payload.spi.Payload;
import dev.serai.payload.spi.Probe;
import dev.serai.payload.text.JsonOutline;
import dev.serai.payload.text.JsonValue;
import java.io.IOException;
import java.util.Optional;

/** CloudEvents in the structured and batched JSON formats. */
final class CloudEventsLayer extends EventLayer {
    private static final MediaType SINGLE = MediaType.parse("application/cloudevents+json");

    @Override
    public String name() {
        return "cloudevents";
    }

    @Override
    public Evidence recognise(Probe probe) throws IOException {
        boolean declared =
                probe.declared().is(SINGLE.name()) || probe.declared().is("application/cloudevents-batch+json");
        return declared && probe.json().isPresent() ? Evidence.DECLARED : super.recognise(probe);
    }

    @Override
    boolean isEvent(JsonOutline json) {
        return json.hasString("specversion")
                && json.hasString("id")
                && json.hasString("source")
                && json.hasString("type");
    }

    @Override
    Optional<Payload> data(Probe probe, JsonOutline event) throws IOException {
        MediaType declared = JsonEnvelopes.mediaType(event, "datacontenttype");
        if (event.hasString("data_base64")) {
            return Optional.of(JsonEnvelopes.inner(
                    probe,
                    JsonEnvelopes.base64(probe, event.member("data_base64").orElseThrow()),
                    declared));
        }
        JsonValue data = event.members().get("data");
        if (data == null || data.kind() == JsonValue.Kind.NULL) {
            return Optional.empty();
        }
        // Under a JSON type, a string is itself the JSON value.
        return Optional.of(
                declared.isJson()
                        ? JsonEnvelopes.inner(probe, data.raw(), declared)
                        : JsonEnvelopes.data(probe, data, declared));
    }

    @Override
    MediaType singleType() {
        return SINGLE;
    }
}
