package dev.serai.edge.mqtt;

import dev.serai.content.Content;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One connection to a broker, in either version. It never reconnects, so a packet id always belongs to it. */
interface MqttConnection extends AutoCloseable {
    int AT_LEAST_ONCE = 1;
    long TIMEOUT_MILLIS = 60_000;
    long PARTING_MILLIS = 1000;

    /** A message from the broker, not yet acknowledged. */
    record Publication(
            int id,
            int qos,
            String topic,
            Content payload,
            @Nullable String contentType,
            @Nullable String correlation) {}

    /** A subscription under way. */
    @FunctionalInterface
    interface Pending {
        /** Does nothing while the broker has yet to answer; throws if it granted less than QoS 1. */
        boolean isGranted() throws IOException;
    }

    /** Whether the broker still had the session, with its subscriptions. */
    boolean isResumed();

    boolean isOpen();

    /** Does not wait: the broker's answer may be queued behind messages that the caller has yet to take. */
    Pending subscribe(List<String> filters) throws IOException;

    void acknowledge(Publication publication) throws IOException;

    /** Returns when the broker has accepted the message. Of the headers, MQTT 3.1.1 sends none. */
    void publish(String topic, byte[] payload, boolean retain, Map<String, String> headers) throws IOException;

    @Override
    void close();

    static boolean requireGranted(List<String> filters, int[] codes) throws IOException {
        for (int i = 0; i < filters.size(); i++) {
            if (i >= codes.length || codes[i] != AT_LEAST_ONCE) {
                throw new IOException(
                        "The broker does not grant QoS 1 on " + filters.get(i) + "; check the user's rights.");
            }
        }
        return true;
    }
}
