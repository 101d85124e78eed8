package dev.serai.edge.http;

import dev.serai.settings.Settings;
import io.vertx.core.http.HttpConnection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Closes connections whose sender has gone quiet, and the quietest when there are too many, so that stalled senders
 * cannot shut others out. One that is waiting for its answer is not quiet. Used on the intake's event loop only.
 */
final class IdleConnectionCloser {
    private final Map<HttpConnection, Long> quietSince = new LinkedHashMap<>(64, 0.75f, true);
    private final Set<HttpConnection> awaitingAnswer = new HashSet<>();
    private final long idleNanos;
    private final int limit;

    IdleConnectionCloser(Settings settings) {
        idleNanos = settings.get(HttpSettings.IDLE_TIMEOUT).toNanos();
        limit = settings.get(HttpSettings.MAX_CONNECTIONS);
    }

    void opened(HttpConnection connection) {
        connection.closeHandler(closed -> {
            quietSince.remove(connection);
            awaitingAnswer.remove(connection);
        });
        quietSince.put(connection, System.nanoTime());
        if (quietSince.size() + awaitingAnswer.size() > limit) {
            close(quietSince.keySet().iterator().next());
        }
    }

    void heardFrom(HttpConnection connection) {
        quietSince.replace(connection, System.nanoTime());
    }

    void awaitsAnswer(HttpConnection connection) {
        if (quietSince.remove(connection) != null) {
            awaitingAnswer.add(connection);
        }
    }

    void answered(HttpConnection connection) {
        if (awaitingAnswer.remove(connection)) {
            quietSince.put(connection, System.nanoTime());
        }
    }

    void closeIdle() {
        long now = System.nanoTime();
        quietSince.entrySet().stream()
                .takeWhile(entry -> now - entry.getValue() > idleNanos)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::close);
    }

    private void close(HttpConnection connection) {
        quietSince.remove(connection);
        var unused = connection.close();
    }
}
