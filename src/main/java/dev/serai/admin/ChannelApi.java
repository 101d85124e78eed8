package dev.serai.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.admin.api.ApiException;
import dev.serai.admin.api.ApiJson;
import dev.serai.admin.api.ApiRequest;
import dev.serai.admin.api.ApiRoutes;
import dev.serai.admin.api.AuditTrail;
import dev.serai.admin.api.OutageClassifier;
import dev.serai.admin.api.Role;
import dev.serai.channel.component.Channels;
import dev.serai.channel.move.ChannelMove;
import dev.serai.channel.registry.ChannelStatus;
import dev.serai.edge.http.HttpReply;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.OperatorAction;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lists, pauses and moves channels. */
final class ChannelApi {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelApi.class);

    private final Channels channels;
    private final Ledger ledger;

    ChannelApi(Channels channels) {
        this.channels = channels;
        ledger = channels.backends().ledger();
    }

    void mount(ApiRoutes api) {
        api.get("/api/channels", Role.VIEWER, call -> ApiJson.all(list()));
        api.post("/api/channels/:name/pause", ApiRoutes.SMALL_BODY, call -> pause(call, true));
        api.post("/api/channels/:name/resume", ApiRoutes.SMALL_BODY, call -> pause(call, false));
        api.post("/api/channels/:name/move", ApiRoutes.SMALL_BODY, this::move);
        api.get("/api/channels/:name/move", Role.VIEWER, call -> latestMove(call.path("name")));
    }

    private List<ObjectNode> list() throws IOException {
        // Channels are worth seeing in an outage of the ledger, too.
        boolean ledgerUp = ledger.trouble().isEmpty();
        Map<String, Long> open = ledgerUp ? ledger.deadLetters().countByChannel() : Map.of();
        Map<String, String> targets = new HashMap<>();
        if (ledgerUp) {
            channels.moves().running().forEach(move -> targets.put(move.from(), move.to()));
        }
        return channels.status().stream()
                .map(status -> {
                    ObjectNode channel = ApiJson.object(status);
                    channel.remove("depth");
                    return channel.put("waiting", status.depth().waiting())
                            .put("scheduled", status.depth().scheduled())
                            .put("deadLetters", ledgerUp ? open.getOrDefault(status.name(), 0L) : null)
                            .put("movingTo", targets.get(status.name()));
                })
                .toList();
    }

    private HttpReply pause(ApiRequest call, boolean paused) {
        String name = call.path("name");
        String actor = call.actor();
        if (!channels.pause(name, paused)) {
            throw unknown(name);
        }
        LOG.info("Channel {} was {} by {}.", name, paused ? "paused" : "resumed", actor);
        String subject = ApiJson.object(Map.of("channel", name)).toString();
        return ApiJson.ok(AuditTrail.view(ledger.actions()
                .record(paused ? OperatorAction.Kind.PAUSE : OperatorAction.Kind.RESUME, actor, subject)));
    }

    private HttpReply move(ApiRequest call) throws IOException {
        call.query(List.of());
        String from = call.path("name");
        String actor = call.actor();
        JsonNode body = ApiJson.parse(call.body().bytes());
        if (body.size() != 1 || !body.path("to").isTextual()) {
            throw ApiException.bad("Send the channel to move the messages to, as {\"to\":\"orders\"}.");
        }
        String to = body.path("to").asText();
        for (String name : List.of(from, to)) {
            if (!channels.moves().exists(name)) {
                throw unknown(name);
            }
        }
        String subject =
                ApiJson.object(Map.of("channel", from)).put("toChannel", to).toString();
        ChannelMove move;
        try {
            move = channels.moves().start(from, to, () -> {
                ledger.actions().record(OperatorAction.Kind.MOVE, actor, subject);
                LOG.info("A move from channel {} to {} was started by {}.", from, to, actor);
            });
        } catch (SetupException obstacle) {
            throw new ApiException(409, OutageClassifier.describe(obstacle));
        }
        return ApiJson.reply(202, view(move)).with("Location", "/api/channels/" + from + "/move");
    }

    private HttpReply latestMove(String from) {
        return ApiJson.ok(view(channels.moves()
                .latest(from)
                .orElseThrow(() ->
                        new ApiException(404, "Channel '" + from + "' has not been moved within the last day."))));
    }

    private ObjectNode view(ChannelMove move) {
        return ApiJson.object(move).put("warning", AuditTrail.unreadWarning(channels.unread(List.of(move.to()))));
    }

    private ApiException unknown(String name) {
        return new ApiException(
                404,
                "There is no channel '" + name + "'. The channels are "
                        + channels.status().stream().map(ChannelStatus::name).collect(Collectors.joining(", "))
                        + ".");
    }
}
