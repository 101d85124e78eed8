package dev.serai.workflow.http;

import dev.serai.channel.ContextPlugins;
import dev.serai.edge.http.HttpTarget;
import dev.serai.edge.login.Login;
import dev.serai.workflow.http.url.Origin;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.support.service.ServiceSupport;

/** The clients of the hosts that a context's workflows call. Messages may name ever new hosts, so idle ones are closed. */
final class TargetPool extends ServiceSupport {
    private static final int MOST_KEPT = 200;
    private static final Duration CONNECT = Duration.ofSeconds(10);

    private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

    private record Key(Origin origin, Login login) {}

    private static final class Entry {
        private final HttpTarget target;
        private int users;

        Entry(HttpTarget target) {
            this.target = target;
        }
    }

    static TargetPool of(CamelContext context) {
        return ContextPlugins.getOrStart(context, TargetPool.class, TargetPool::new);
    }

    HttpTarget.Answer fetch(Exchange exchange, Origin origin, Login login, HttpTarget.Request request)
            throws IOException {
        Entry entry = take(exchange.getContext(), new Key(origin, login));
        try {
            return entry.target.fetch(exchange, request);
        } finally {
            giveBack(entry);
        }
    }

    @Override
    protected synchronized void doStop() {
        entries.values().forEach(entry -> entry.target.close());
        entries.clear();
    }

    private synchronized Entry take(CamelContext context, Key key) {
        Entry entry = entries.computeIfAbsent(
                key,
                absent -> new Entry(new HttpTarget(
                        context, java.net.URI.create(key.origin().toString()), key.login(), CONNECT, CONNECT)));
        entry.users++;
        return entry;
    }

    private synchronized void giveBack(Entry used) {
        used.users--;
        if (entries.size() > MOST_KEPT) {
            for (var oldest = entries.values().iterator(); oldest.hasNext() && entries.size() > MOST_KEPT; ) {
                Entry entry = oldest.next();
                if (entry.users == 0) {
                    oldest.remove();
                    entry.target.close();
                }
            }
        }
    }
}
