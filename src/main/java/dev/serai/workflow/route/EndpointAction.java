package dev.serai.workflow.route;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.channel.Bodies;
import dev.serai.channel.ContextPlugins;
import dev.serai.channel.Headers;
import dev.serai.wdl.ContentValues;
import dev.serai.workflow.spi.ActionCall;
import dev.serai.workflow.spi.Operation;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RuntimeCamelException;

/** An action that hands an exchange to one fixed endpoint. */
abstract class EndpointAction implements Operation {
    /** Credentials, and what leads to a connection in Azure, are neither evaluated nor handed on. A script is no template. */
    private static final Set<String> LEFT_OUT = Stream.concat(CREDENTIAL_INPUTS.stream(), Stream.of("host", "code"))
            .collect(Collectors.toUnmodifiableSet());

    private static final List<String> KEPT_HEADERS = List.of(
            Headers.MESSAGE_ID, Headers.DOCUMENT_ID, Headers.CORRELATION_ID, Headers.TRACEPARENT, Headers.TRACESTATE);

    private final String endpoint;

    /** One for a context, which stops it. */
    private record Producers(ProducerTemplate template) {
        static Producers start(CamelContext context) {
            ProducerTemplate template = context.createProducerTemplate();
            try {
                context.addService(template);
            } catch (Exception e) {
                throw RuntimeCamelException.wrapRuntimeCamelException(e);
            }
            return new Producers(template);
        }
    }

    EndpointAction(String endpoint) {
        this.endpoint = endpoint;
    }

    @Override
    public final Set<String> deferredInputs() {
        return LEFT_OUT;
    }

    @Override
    public final List<String> destinations() {
        return List.of(endpoint);
    }

    /** Without the retry policy, which is the engine's. */
    static JsonNode inputs(ActionCall call) {
        if (!call.inputs().isObject()) {
            return call.inputs().isMissingNode() ? JsonNodeFactory.instance.objectNode() : call.inputs();
        }
        ObjectNode inputs = JsonNodeFactory.instance.objectNode();
        call.inputs().forEachEntry(inputs::set);
        inputs.properties().removeIf(each -> each.getKey().equalsIgnoreCase("retryPolicy"));
        return inputs;
    }

    /** Leaves the exchange with this body, and with no header but the run's ids and trace. */
    static void fill(Exchange exchange, ContentValues.Encoded body) throws IOException {
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        headers.keySet().stream()
                .filter(name -> !KEPT_HEADERS.contains(name))
                .toList()
                .forEach(headers::remove);
        if (body.contentType() != null) {
            headers.put(Headers.CONTENT_TYPE, body.contentType());
        }
        Bodies.write(exchange.getMessage(), body.content());
    }

    /** Throws what the endpoint failed with, for the engine to classify. */
    final void send(Exchange exchange) throws Exception {
        CamelContext context = exchange.getContext();
        // A route that is not there should fail the attempt now, and not hold its thread.
        String uri = endpoint.startsWith(RouteBindings.CHANNEL) ? endpoint : endpoint + "?block=false";
        ContextPlugins.getOrAdd(context, Producers.class, () -> Producers.start(context))
                .template()
                .send(uri, exchange);
        Exception failure = exchange.getException();
        if (failure != null) {
            throw failure;
        }
    }
}
