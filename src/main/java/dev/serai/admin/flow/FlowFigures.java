package dev.serai.admin.flow;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.admin.api.ApiJson;
import dev.serai.admin.flow.FlowGraph.Edge;
import dev.serai.admin.flow.SendCounter.Total;
import dev.serai.channel.component.Channels;
import dev.serai.channel.registry.BreakerState;
import dev.serai.channel.registry.ChannelStatus;
import dev.serai.edge.health.SourceHealth.SourceState;
import dev.serai.group.GroupChannels;
import dev.serai.ledger.Groups.StoreCount;
import dev.serai.ledger.Ledger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The state and the figures of each node and edge, at one moment. What an outage hides is null. */
final class FlowFigures {
    private final RunningRoutes routes;
    private final SeenFlow flow;
    private final FlowTraffic.Window window;
    private final Map<String, ChannelStatus> channels = new TreeMap<>();
    private final Map<String, Long> letters = new HashMap<>();
    private final Map<String, StoreCount> groups = new HashMap<>();
    private final boolean ledgerUp;

    private enum State {
        RUNNING,
        STOPPED,
        DOWN,
        FAILING,
        PAUSED,
        BREAKER_OPEN,
        UNREAD,
        READ_ELSEWHERE
    }

    FlowFigures(Channels operations, RunningRoutes routes, SeenFlow flow, FlowTraffic.Window window) {
        this.routes = routes;
        this.flow = flow;
        this.window = window;
        operations.status().forEach(status -> channels.put(status.name(), status));
        Ledger ledger = operations.backends().ledger();
        ledgerUp = ledger.trouble().isEmpty();
        if (ledgerUp) {
            letters.putAll(ledger.deadLetters().countByChannel());
            ledger.groups().counts().forEach(count -> groups.put(count.name(), count));
        }
    }

    /** What holds messages is drawn even if no route names it any more. Time-outs are no messages. */
    void addUnrouted() {
        Set<String> stores = flow.graph.nodes().stream()
                .flatMap(node -> Optional.ofNullable(node.store()).stream())
                .collect(Collectors.toSet());
        groups.keySet().stream()
                .filter(store -> !stores.contains(store))
                .sorted()
                .forEach(store -> flow.graph.add(FlowNode.group(store)));
        channels.forEach((name, status) -> {
            boolean holds =
                    status.depth().total() > 0 && GroupChannels.storeOf(name).isEmpty();
            if (holds || letters.containsKey(name)) {
                flow.graph.add(FlowNode.channel(name));
            }
        });
    }

    void of(FlowNode node, ObjectNode json) {
        State state =
                switch (node.kind()) {
                    case SOURCE -> source(node, json);
                    case CHANNEL -> channel(node, json);
                    case SINK -> sink(node, json);
                };
        json.put("state", ApiJson.word(state));
        routes.readersOf(node).forEach(json.putArray("routes")::add);
    }

    void of(Edge edge, ObjectNode json) {
        Total all = flow.all(edge.ends());
        json.put("rate", window.rate(flow.recent(edge.ends()).sent()))
                .put("sent", all.sent())
                .put("failed", all.failed());
    }

    private State source(FlowNode node, ObjectNode json) {
        json.put("rate", window.rate(flow.recent(node).sent()));
        List<String> readers = routes.readersOf(node);
        Optional<String> trouble = readers.stream()
                .flatMap(route -> routes.health(route).map(SourceState::trouble).stream())
                .findFirst();
        trouble.ifPresent(text -> json.put("trouble", text));
        if (trouble.isPresent()) {
            return State.DOWN;
        }
        return !readers.isEmpty() && readers.stream().noneMatch(routes::isStarted) ? State.STOPPED : State.RUNNING;
    }

    private State channel(FlowNode node, ObjectNode json) {
        json.put("rate", window.completedRate(node.name())).put("deadLetters", lettersOf(node.name()));
        ChannelStatus status = channels.get(node.name());
        if (status == null) {
            json.put("waiting", 0).put("scheduled", 0).put("inFlight", 0).put("breaker", "closed");
            return State.UNREAD;
        }
        json.put("waiting", status.counted() ? Long.valueOf(status.depth().waiting()) : null)
                .put("scheduled", status.counted() ? Long.valueOf(status.depth().scheduled()) : null)
                .put("inFlight", status.inFlight())
                .put("breaker", ApiJson.word(status.breaker()));
        if (status.paused()) {
            return State.PAUSED;
        } else if (status.breaker() != BreakerState.CLOSED) {
            return State.BREAKER_OPEN;
        }
        return status.unread() ? State.UNREAD : status.consumed() ? State.RUNNING : State.READ_ELSEWHERE;
    }

    private State sink(FlowNode node, ObjectNode json) {
        Total recent = flow.recent(node);
        json.put("rate", window.rate(recent.sent())).put("failureRate", window.rate(recent.failed()));
        if (node.computed()) {
            flow.addressesOf(node).stream().limit(SendCounter.MOST_COMPUTED).forEach(json.putArray("seen")::add);
        }
        String store = node.store();
        if (store != null) {
            StoreCount count = groups.getOrDefault(store, new StoreCount(store, 0, 0));
            json.put("groups", ledgerUp ? Long.valueOf(count.groups()) : null)
                    .put("members", ledgerUp ? Long.valueOf(count.members()) : null);
        }
        return recent.failed() > recent.sent() ? State.FAILING : State.RUNNING;
    }

    private @Nullable Long lettersOf(String channel) {
        return ledgerUp ? letters.getOrDefault(channel, 0L) : null;
    }
}
