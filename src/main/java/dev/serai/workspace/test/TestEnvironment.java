package dev.serai.workspace.test;

import dev.serai.channel.Bodies;
import dev.serai.channel.ChannelSettings;
import dev.serai.channel.Headers;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.Settings;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.run.SimulatedRuns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.jspecify.annotations.Nullable;

/** Makes a gateway fit for tests, and notes what its messages do. */
public final class TestEnvironment {
    private static final String NO_RETRIES = "serai-test";

    /** The settings that choose a part outside the temporary folder, or guard a port that nobody uses. */
    private static final List<String> DROPPED = List.of(
            "serai.broker=",
            "serai.claim-check.store=",
            "serai.claim-check.folder=",
            "serai.ledger.url=",
            "serai.dead-letters.collect=",
            "serai.http.host=",
            "serai.http.tls.",
            "serai.http.jwt.",
            "serai.admin.");

    private final List<TestOutput> arrivals = new CopyOnWriteArrayList<>();
    private final Set<String> visited = new ConcurrentSkipListSet<>();
    private final ActionStandIns actions = new ActionStandIns();
    private final AtomicLong sends = new AtomicLong();
    private volatile List<TestFile.Stub> stubs = List.of();

    /** The user's settings, with the state in the folder, free ports, and no waiting. */
    public static Map<String, String> settings(Map<String, String> users, Path folder, Set<String> channels) {
        Map<String, String> values = new HashMap<>(users);
        values.keySet()
                .removeIf(key ->
                        StubEndpoints.configuresOutside(key) || DROPPED.stream().anyMatch((key + "=")::startsWith));
        values.put("serai.data.dir", folder.toString());
        values.put("serai.http.port", "0");
        values.put("serai.admin.port", "0");
        values.put("serai.tracing.enabled", "false");
        values.put("serai.shutdown.timeout", "1s");
        values.put("serai.retry." + NO_RETRIES + ".type", "none");
        Stream.concat(channels.stream(), Stream.of(ChannelSettings.DEFAULT))
                .filter(channel -> !channel.contains("."))
                .forEach(channel -> Map.of(
                                "retry",
                                NO_RETRIES,
                                "breaker.enabled",
                                "false",
                                "delay",
                                "0",
                                "rate-limit",
                                "1000000/s")
                        .forEach((option, value) -> values.put("serai.channels." + channel + "." + option, value)));
        // The policy of a workflow's channel is that of its actions, whose retries take no time in a test.
        for (String channel : channels) {
            if (channel.startsWith(Workflow.channelOf("")) && !channel.contains(".")) {
                String key = ChannelSettings.RETRY.named(channel).key();
                values.put(
                        key,
                        users.getOrDefault(
                                key, new Settings(users).get(ChannelSettings.RETRY.named(ChannelSettings.DEFAULT))));
            }
        }
        return values;
    }

    /** Whether a test puts a stand-in in the place of the Kamelet with this name. */
    public static boolean hasStandIn(String kamelet) {
        return StubEndpoints.isEdge("kamelet:" + kamelet);
    }

    /** Call it before the routes are loaded. */
    public void install(CamelContext context) {
        context.getCamelContextExtension().addContextPlugin(SimulatedRuns.class, new SimulatedRuns(List.of(actions)));
        new StubEndpoints(
                        uri -> exchange -> sink(HttpSinkUrls.describe(uri, exchange.getMessage()), exchange),
                        actions::isInRealCall)
                .install(context);
        context.getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) {
                if (event instanceof CamelEvent.ExchangeSendingEvent sending) {
                    sending.getExchange().getMessage().removeHeader(Headers.DELAY);
                } else if (event instanceof CamelEvent.ExchangeSentEvent sent) {
                    sends.incrementAndGet();
                    String uri = sent.getEndpoint().getEndpointBaseUri();
                    if (uri.startsWith("serai:")) {
                        visited.add(uri.replaceFirst("serai:/*", ""));
                    }
                }
            }
        });
    }

    /** Says what is wrong with the test's stand-ins. */
    List<String> begin(TestFile.Case test) {
        stubs = test.sinks();
        arrivals.clear();
        visited.clear();
        return actions.begin(test.actions());
    }

    List<TestOutput> arrivals() {
        return List.copyOf(arrivals);
    }

    Set<String> visited() {
        return visited;
    }

    /** Grows with each send, and does so before the message that caused it is settled. */
    long sends() {
        return sends.get();
    }

    void arrive(@Nullable String sink, Exchange exchange) throws IOException {
        arrivals.add(TestOutput.of(
                channelOf(exchange), sink, null, exchange.getMessage().getHeaders(), Bodies.read(exchange)));
    }

    private void sink(String uri, Exchange exchange) throws IOException {
        TestFile.Stub stub = stubs.stream()
                .filter(one -> one.sink() == null || uri.contains(one.sink()))
                .filter(one -> one.channel() == null || one.channel().equals(channelOf(exchange)))
                .findFirst()
                .orElse(null);
        if (stub != null && stub.fail() != null) {
            String detail = "The test made the sink fail.";
            throw new FaultException(
                    stub.fail().equals("permanent")
                            ? Fault.permanent("sink-failed", detail)
                            : Fault.temporary("sink-failed", detail));
        }
        if (uri.matches("(?s)kamelet:/*serai-sql-query-action.*")) {
            // A query is not the end of a document's way.
            exchange.getMessage().setBody(stub == null || stub.reply() == null ? "[]" : stub.reply());
            exchange.getMessage().setHeader(Headers.CONTENT_TYPE, "application/json");
            exchange.getMessage().setHeader(Headers.PAYLOAD_TYPE, "json");
            return;
        }
        arrive(uri, exchange);
        if (stub != null) {
            exchange.getMessage().setBody(stub.reply());
        }
    }

    private static String channelOf(Exchange exchange) {
        String header = exchange.getMessage().getHeader(Headers.CHANNEL, String.class);
        Object from = exchange.getFromEndpoint() == null
                ? ""
                : exchange.getFromEndpoint().getEndpointBaseUri();
        String uri = from.toString();
        return Objects.requireNonNullElse(header, uri.startsWith("serai:") ? uri.replaceFirst("serai:/*", "") : "");
    }
}
