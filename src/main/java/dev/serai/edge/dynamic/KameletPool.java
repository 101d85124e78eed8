package dev.serai.edge.dynamic;

import dev.serai.channel.ContextSettings;
import dev.serai.settings.CoreSettings;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultAsyncProducer;
import org.apache.camel.support.DefaultEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * The Kamelets whose address is computed. Camel builds a route for each address and never removes it. This keeps those
 * that were used last, and removes none while a message is in it.
 */
final class KameletPool {
    private final CamelContext context;
    private final ReentrantLock building = new ReentrantLock();
    private final KameletRoutes routes;

    /** The one used longest ago comes first. Guarded by this pool, as are the entries' counts. */
    private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

    private static final class Entry {
        private final KameletRoutes.Instance kamelet;
        private int sends = 1;

        Entry(KameletRoutes.Instance kamelet) {
            this.kamelet = kamelet;
        }
    }

    KameletPool(CamelContext context) {
        this.context = context;
        routes = new KameletRoutes(context, building);
    }

    /** An endpoint that holds nothing, so that Camel may cache and drop it as it likes. */
    Endpoint endpoint(String uri) {
        return new PooledEndpoint(uri);
    }

    private Entry acquire(String uri) throws Exception {
        Entry known = find(uri);
        if (known != null) {
            return known;
        }
        building.lock();
        try {
            known = find(uri);
            if (known != null) {
                return known;
            }
            Entry built = new Entry(routes.add(uri));
            // Only now, so that what the old and the new share, such as an HTTP client, stays open.
            keep(uri, built, ContextSettings.of(context).get(CoreSettings.DYNAMIC_KAMELETS))
                    .forEach(old -> routes.remove(old.kamelet));
            return built;
        } finally {
            building.unlock();
        }
    }

    private synchronized @Nullable Entry find(String uri) {
        Entry entry = entries.get(uri);
        if (entry != null) {
            entry.sends++;
        }
        return entry;
    }

    /** Gives the entries that must go. */
    private synchronized List<Entry> keep(String uri, Entry built, int limit) {
        entries.put(uri, built);
        List<Entry> evicted = new ArrayList<>();
        for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext() && entries.size() > limit; ) {
            Entry entry = oldest.next();
            if (entry.sends == 0) {
                oldest.remove();
                evicted.add(entry);
            }
        }
        return evicted;
    }

    private synchronized void release(Entry entry) {
        entry.sends--;
    }

    private final class PooledEndpoint extends DefaultEndpoint {
        PooledEndpoint(String uri) {
            super(uri, context.getComponent("kamelet"));
        }

        @Override
        public Producer createProducer() {
            return new PooledProducer(this);
        }

        @Override
        public Consumer createConsumer(Processor route) {
            throw new UnsupportedOperationException("A computed Kamelet can only be sent to.");
        }
    }

    private final class PooledProducer extends DefaultAsyncProducer {
        PooledProducer(Endpoint endpoint) {
            super(endpoint);
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            Entry entry;
            try {
                entry = acquire(getEndpoint().getEndpointUri());
            } catch (Exception e) {
                exchange.setException(e);
                callback.done(true);
                return true;
            }
            return entry.kamelet.producer().process(exchange, sync -> {
                release(entry);
                callback.done(sync);
            });
        }

        /** Camel would keep a singleton among the context's services. */
        @Override
        public boolean isSingleton() {
            return false;
        }
    }
}
