package dev.serai.admin.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.OperatorAction;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes audit records, and shows them as the API does. */
public final class AuditTrail {
    /** In an action's subject: the channels among its targets that nobody read when it started. */
    public static final String UNREAD = "unreadChannels";

    /** The token's name ends an actor, after the address, where no name that a caller gives can stand. */
    static final String WITH_TOKEN = " with the token ";

    private static final Logger LOG = LoggerFactory.getLogger(AuditTrail.class);
    private static final Pattern TOKEN = Pattern.compile(WITH_TOKEN + "([\\w-]+)$");

    private AuditTrail() {}

    /** Records an action that needs no further work, and returns it as the schema Action describes it. */
    public static ObjectNode record(Ledger ledger, ApiRequest call, OperatorAction.Kind kind, Map<String, ?> subject) {
        return log(ledger.actions()
                .record(kind, call.actor(), ApiJson.object(subject).toString()));
    }

    /** Logs an action that is already recorded, and returns its {@link #view}. */
    public static ObjectNode log(OperatorAction action) {
        LOG.info("Action {} by {}: {} {}", action.id(), action.actor(), ApiJson.word(action.kind()), action.subject());
        return view(action);
    }

    public static ObjectNode view(OperatorAction action) {
        JsonNode subject = ApiJson.parse(action.subject().getBytes(UTF_8));
        List<String> unread =
                subject.path(UNREAD).valueStream().map(JsonNode::asText).toList();
        Matcher token = TOKEN.matcher(action.actor());
        return ApiJson.object(action)
                .put("token", token.find() ? token.group(1) : AdminCaller.ADMIN.token())
                .put("warning", unreadWarning(unread))
                .set("subject", subject);
    }

    /** What to tell someone who sends messages into these channels, which nobody reads; null when there are none. */
    public static @Nullable String unreadWarning(List<String> unread) {
        return unread.isEmpty()
                ? null
                : "No route reads " + (unread.size() == 1 ? "channel " : "the channels ") + String.join(", ", unread)
                        + ". The messages wait there until one does, or until you run: serai channels move "
                        + (unread.size() == 1 ? unread.get(0) : "FROM") + " CHANNEL";
    }
}
