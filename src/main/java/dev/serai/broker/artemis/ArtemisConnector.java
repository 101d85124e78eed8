package dev.serai.broker.artemis;

import dev.serai.broker.BrokerException;
import dev.serai.concurrent.DaemonThreads;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.stream.Collectors;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.api.core.client.ActiveMQClient;
import org.apache.activemq.artemis.api.core.client.ClientSessionFactory;
import org.apache.activemq.artemis.api.core.client.ServerLocator;
import org.apache.activemq.artemis.core.remoting.impl.netty.TransportConstants;
import org.jspecify.annotations.Nullable;

/**
 * Opens links to the server. The client's own reconnection is off: it blocks callers for as long as an outage lasts,
 * and carries half a transaction over. A link that fails is thrown away, and its owner opens another.
 */
final class ArtemisConnector implements AutoCloseable {
    /** A server refuses frames over 128 KB; a larger body travels in chunks of this size. */
    private static final int LARGE_MESSAGE = 100 << 10;

    /**
     * With any such delay, sends and acknowledgements leave with the commit that follows them, in one write to the socket.
     * Nothing waits for the delay itself.
     */
    private static final int FLUSH_MILLIS = 1000;

    private static final int PING_MILLIS = 5000;
    private static final int SILENCE_MILLIS = 30_000;

    private final ServerLocator locator;
    private final @Nullable String user;
    private final @Nullable String password;
    private final Duration timeout;
    private final ScheduledThreadPoolExecutor watchdog =
            new ScheduledThreadPoolExecutor(1, task -> thread("watchdog", task));

    ArtemisConnector(Settings settings) {
        ArtemisSettings.check(settings);
        user = settings.find(ArtemisSettings.USER).orElse(null);
        password = settings.find(ArtemisSettings.PASSWORD).orElse(null);
        timeout = settings.get(ArtemisSettings.TIMEOUT);
        try {
            locator = ActiveMQClient.createServerLocator(settings.get(ArtemisSettings.URL));
        } catch (Exception mayQuoteAPassword) {
            throw new SetupException("Bad setting " + ArtemisSettings.URL.key() + ": its value is not an Artemis URL.");
        }
        locator.setReconnectAttempts(0)
                .setFailoverAttempts(0)
                .setInitialConnectAttempts(1)
                .setUseTopologyForLoadBalancing(false)
                .setConfirmationWindowSize(-1)
                .setCallTimeout(timeout.toMillis())
                .setClientFailureCheckPeriod(PING_MILLIS)
                .setConnectionTTL(SILENCE_MILLIS)
                .setMinLargeMessageSize(LARGE_MESSAGE)
                .setCompressLargeMessage(false)
                .setBlockOnAcknowledge(false)
                .setBlockOnNonDurableSend(true)
                .setAutoGroup(false);
        for (TransportConfiguration transport : locator.getStaticTransportConfigurations()) {
            Map<String, Object> options = transport.getParams();
            options.putIfAbsent(TransportConstants.NETTY_CONNECT_TIMEOUT, PING_MILLIS);
            options.putIfAbsent(TransportConstants.BATCH_DELAY, FLUSH_MILLIS);
            settings.find(ArtemisSettings.TRUST_STORE).ifPresent(file -> trust(options, file));
            settings.find(ArtemisSettings.TRUST_STORE_PASSWORD)
                    .ifPresent(secret -> options.put(TransportConstants.TRUSTSTORE_PASSWORD_PROP_NAME, secret));
        }
        watchdog.setRemoveOnCancelPolicy(true);
    }

    /** A thread that has yet to be started. */
    static Thread thread(String name, Runnable task) {
        return DaemonThreads.named("serai-artemis-" + name).newThread(task);
    }

    /** Waits for a thread that was told to end; a link takes at most one timeout to open and one to commit. */
    void awaitEnd(Thread thread) {
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join(2 * timeout.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    ArtemisSession open(boolean transacted) throws Exception {
        ClientSessionFactory connection = locator.createSessionFactory();
        try {
            return new ArtemisSession(
                    connection,
                    connection.createSession(user, password, false, !transacted, !transacted, false, 0),
                    watchdog,
                    timeout);
        } catch (Exception e) {
            connection.cleanup();
            throw e;
        }
    }

    Duration timeout() {
        return timeout;
    }

    /** The server's name for messages, without the URL's options, which can hold passwords. */
    String server() {
        return Arrays.stream(locator.getStaticTransportConfigurations())
                .map(transport -> transport.getParams().get(TransportConstants.HOST_PROP_NAME) + ":"
                        + transport.getParams().get(TransportConstants.PORT_PROP_NAME))
                .collect(Collectors.joining(" or ", "Artemis at ", ""));
    }

    BrokerException failure(String doing, Throwable cause) {
        return new BrokerException(
                server() + " could not " + doing + ": " + (cause.getMessage() == null ? cause : cause.getMessage()),
                cause);
    }

    @Override
    public void close() {
        locator.close();
        watchdog.shutdownNow();
    }

    private static void trust(Map<String, Object> options, Path file) {
        options.put(TransportConstants.SSL_ENABLED_PROP_NAME, true);
        options.put(
                TransportConstants.TRUSTSTORE_PATH_PROP_NAME,
                file.toAbsolutePath().toString());
        options.put(
                TransportConstants.TRUSTSTORE_TYPE_PROP_NAME,
                file.toString().matches("(?i).*\\.(pem|crt)") ? "PEMCA" : "PKCS12");
    }
}
