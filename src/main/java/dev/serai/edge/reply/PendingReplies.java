package dev.serai.edge.reply;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.channel.Backends;
import dev.serai.concurrent.DaemonThreads;
import dev.serai.ledger.DeadLetters;
import dev.serai.ledger.LetterFilter;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.Converter;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.camel.CamelContext;
import org.apache.camel.support.service.ServiceSupport;

/** Keeps requests and their answers in the ledger, and wakes the callers who wait on this node. */
final class PendingReplies extends ServiceSupport {
    static final String REQUEST_ID = "SeraiRequestId";

    private static final String REQUESTS = "request-1";
    private static final String ANSWERS = "reply-1";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final CamelContext context;
    private final Converter converter;
    private final Map<Runnable, String> waiting = new ConcurrentHashMap<>();
    private final ScheduledExecutorService timer =
            Executors.newScheduledThreadPool(4, DaemonThreads.named("serai-replies"));

    /**
     * A request.
     *
     * @param mediaType what the caller negotiated
     * @param expires in milliseconds since 1970
     */
    record Ticket(String path, String principal, String mediaType, long expires) {}

    /** An answer as the route gave it, with the body in base64. */
    record Answer(int status, PayloadType type, String mediaType, String body) {}

    private PendingReplies(CamelContext context) {
        this.context = context;
        converter = new Converter(dev.serai.channel.ContextSettings.of(context));
    }

    static synchronized PendingReplies of(CamelContext context) throws Exception {
        PendingReplies pendingReplies = context.getCamelContextExtension().getContextPlugin(PendingReplies.class);
        if (pendingReplies == null) {
            pendingReplies = new PendingReplies(context);
            context.getCamelContextExtension().addContextPlugin(PendingReplies.class, pendingReplies);
            context.addService(pendingReplies, true, true);
        }
        return pendingReplies;
    }

    Converter converter() {
        return converter;
    }

    ScheduledExecutorService timer() {
        return timer;
    }

    void open(String id, Ticket ticket) throws IOException {
        Backends.of(context)
                .ledger()
                .records()
                .putIfAbsent(REQUESTS, id, JSON.writeValueAsBytes(ticket), Instant.ofEpochMilli(ticket.expires()));
    }

    Optional<Ticket> ticket(String id) throws IOException {
        return read(REQUESTS, id, Ticket.class);
    }

    void close(String id, Ticket ticket, Answer answer) throws IOException {
        Backends.of(context)
                .ledger()
                .records()
                .putIfAbsent(ANSWERS, id, JSON.writeValueAsBytes(answer), Instant.ofEpochMilli(ticket.expires()));
        waiting.forEach((caller, awaited) -> {
            if (awaited.equals(id)) {
                timer.execute(caller);
            }
        });
    }

    Optional<Answer> answer(String id) throws IOException {
        return read(ANSWERS, id, Answer.class);
    }

    /** A dead letter of the request, in one of these channels or, if there are none, in any. */
    Optional<DeadLetters.Group> failure(String id, List<String> channels) {
        return Backends.of(context)
                .ledger()
                .deadLetters()
                .groups(new LetterFilter(null, null, null, id, null, null, null, null))
                .stream()
                .filter(letters -> channels.isEmpty() || channels.contains(letters.channel()))
                .findFirst();
    }

    void wakeOnAnswer(String id, Runnable caller) {
        waiting.put(caller, id);
    }

    void forget(Runnable caller) {
        waiting.remove(caller);
    }

    @Override
    protected void doStop() {
        timer.shutdown();
    }

    private <T> Optional<T> read(String kind, String id, Class<T> type) throws IOException {
        Optional<byte[]> value = Backends.of(context).ledger().records().get(kind, id);
        return value.isEmpty() ? Optional.empty() : Optional.of(JSON.readValue(value.get(), type));
    }
}
