package dev.serai.edge.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.Sha256;
import dev.serai.edge.KameletBean;
import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.http.HttpCall;
import dev.serai.edge.http.HttpReply;
import dev.serai.edge.http.HttpSource;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.Exchange;

/** {@code serai-event-grid-source}: answers the handshakes, and labels events. It never calls an address it is given. */
public final class EventSource extends KameletBean {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String VALIDATION = "Microsoft.EventGrid.SubscriptionValidationEvent";
    private static final int LONGEST_ATTRIBUTE = 1024;

    /** Event Grid's batches end at 1 MB. A larger body is stored all the same, without a check for repeats. */
    private static final int LARGEST_PARSED = 2 << 20;

    private final Map<String, String> option = new HashMap<>();
    private final HttpSource allowList = new HttpSource();
    private Optional<String> secretHash = Optional.empty();

    /** The Kamelet's properties, which Camel fills in as {@code option[name]}. */
    public Map<String, String> getOption() {
        return option;
    }

    @Override
    protected void doStart() {
        KameletOptions options = new KameletOptions(getCamelContext(), option, EventSettings.SECRET);
        secretHash = options.find(EventSettings.SECRET).map(Sha256::of);
        if (secretHash.isEmpty() && !options.get("authenticate", ValueType.BOOLEAN)) {
            throw new SetupException(
                    "An Event Grid source with authenticate=false needs a secret, or anybody could post to it.");
        }
    }

    @Override
    public void process(Exchange exchange) throws IOException {
        HttpCall call = HttpCall.of(exchange);
        // Hashes are compared, so the time that it takes says nothing about the secret.
        if (secretHash.isPresent()
                && !secretHash.equals(
                        Optional.ofNullable(call.query().get("code")).map(Sha256::of))) {
            HttpReply.problem(403, "The query parameter code must hold the webhook's secret.")
                    .sendInstead(exchange);
        } else if (call.method().equals("OPTIONS")) {
            consent(call).sendInstead(exchange);
        } else if (call.headers().contains("ce-specversion")) {
            binary(exchange, call);
        } else {
            structured(exchange, call);
        }
    }

    private static HttpReply consent(HttpCall call) {
        String origin = call.headers().get("WebHook-Request-Origin");
        if (origin == null || !origin.matches("[!-~]{1,255}")) {
            return HttpReply.problem(400, "A validation request names its sender in WebHook-Request-Origin.");
        }
        return new HttpReply(
                200,
                Map.of("WebHook-Allowed-Origin", origin, "WebHook-Allowed-Rate", "*", "Allow", "POST, OPTIONS"),
                Content.of(new byte[0]));
    }

    private void structured(Exchange exchange, HttpCall call) throws IOException {
        List<JsonNode> events = events(Bodies.read(exchange));
        String kind = call.headers().get("aeg-event-type");
        boolean validation = kind == null
                ? events.size() == 1 && events.get(0).path("eventType").asText().equals(VALIDATION)
                : kind.equalsIgnoreCase("SubscriptionValidation");
        if (validation) {
            validate(events).sendInstead(exchange);
            return;
        }
        allowList.process(exchange);
        // A topic with a custom schema may send the same bytes for two events.
        if (!events.isEmpty() && events.stream().allMatch(EventSource::isIdentified)) {
            identify(exchange, call, "");
        }
    }

    private void binary(Exchange exchange, HttpCall call) throws IOException {
        if (!Stream.of("ce-id", "ce-source", "ce-type").allMatch(call.headers()::contains)) {
            HttpReply.problem(400, "A binary-mode CloudEvent needs the headers ce-id, ce-source and ce-type.")
                    .sendInstead(exchange);
            return;
        }
        allowList.process(exchange);
        for (Map.Entry<String, String> header : call.headers()) {
            String name = header.getKey().toLowerCase(Locale.ROOT);
            if (name.matches("ce-[a-z0-9]{1,40}")) {
                if (header.getValue().length() > LONGEST_ATTRIBUTE) {
                    HttpReply.problem(
                                    400, "The header " + name + " is longer than " + LONGEST_ATTRIBUTE + " characters.")
                            .sendInstead(exchange);
                    return;
                }
                exchange.getMessage()
                        .setHeader(
                                Headers.META_PREFIX + "event." + name.substring("ce-".length()),
                                decode(header.getValue()));
            }
        }
        identify(
                exchange,
                call,
                call.headers().get("ce-source") + "\n" + call.headers().get("ce-id"));
    }

    private static void identify(Exchange exchange, HttpCall call, String identity) throws IOException {
        String subscription = String.valueOf(call.headers().get("aeg-subscription-name"));
        exchange.getMessage()
                .setHeader(
                        Headers.DUPLICATE_KEY,
                        String.join(
                                "\n",
                                "event",
                                call.path(),
                                call.principal(),
                                subscription,
                                identity,
                                Bodies.read(exchange).sha256()));
    }

    private static HttpReply validate(List<JsonNode> events) {
        JsonNode code = events.isEmpty() ? JSON.missingNode() : events.get(0).at("/data/validationCode");
        if (!code.isTextual()) {
            return HttpReply.problem(400, "The validation event has no data.validationCode.");
        }
        String answer =
                JSON.createObjectNode().put("validationResponse", code.asText()).toString();
        return new HttpReply(200, Map.of("Content-Type", "application/json"), Content.of(answer.getBytes(UTF_8)));
    }

    private static boolean isIdentified(JsonNode event) {
        return !event.path("id").asText().isEmpty()
                && (event.has("specversion") || (event.has("eventType") && event.has("eventTime")));
    }

    /** None for what is not JSON: that is stored too, and becomes a dead letter that a person can read. */
    private static List<JsonNode> events(Content body) throws IOException {
        if (body.size() > LARGEST_PARSED) {
            return List.of();
        }
        byte[] bytes = body.bytes();
        try {
            JsonNode root = JSON.readTree(bytes);
            return root.isArray() ? root.valueStream().toList() : List.of(root);
        } catch (IOException malformed) {
            return List.of();
        }
    }

    private static String decode(String value) {
        try {
            return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return value;
        }
    }
}
