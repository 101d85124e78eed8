package dev.serai.testing.servicebus;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.proton.ProtonServer;
import io.vertx.proton.ProtonServerOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.qpid.proton.amqp.Binary;
import org.apache.qpid.proton.amqp.messaging.ApplicationProperties;
import org.apache.qpid.proton.amqp.messaging.Data;
import org.apache.qpid.proton.message.Message;

/**
 * A Standard-tier Service Bus namespace on loopback, for the real Azure SDK to talk to. It enforces keys, lock expiry,
 * delivery counts, size limits, quotas, duplicate detection, scheduling and sessions. It proves a client's side, not Azure's.
 *
 * <p>An address is {@code queue} or {@code topic/subscriptions/name}. Where Microsoft leaves room, it takes the harsher
 * way: a lock dies with its connection, yet its message stays hidden until the lock's time is up.
 */
public final class ServiceBusServer implements AutoCloseable {
    /** The one Entra ID token that it accepts. */
    public static final String ENTRA_TOKEN = "token-of-the-test-namespace";

    static final String KEY = "key+of/the+test/namespace=";

    /** What an entity has seen: messages handed out, messages completed, and locks that ran out. */
    public record Counts(int delivered, int completed, int expiredLocks) {}

    private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    private final Context context = vertx.getOrCreateContext();
    private final Entities namespace = new Entities();
    private final List<Peer> peers = new ArrayList<>();
    private final int port;
    private boolean reachable = true;

    private ServiceBusServer() {
        CompletableFuture<Integer> listening = new CompletableFuture<>();
        run(() -> {
            vertx.setPeriodic(25, timer -> namespace.entities.values().forEach(entity -> entity.tick(Entity.now())));
            ProtonServer.create(vertx, new ProtonServerOptions().setMaxFrameSize(64 * 1024))
                    .saslAuthenticatorFactory(Transfers::new)
                    .connectHandler(connection -> {
                        Peer peer = new Peer(namespace, connection);
                        peers.removeIf(earlier -> !earlier.isConnected());
                        peers.add(peer);
                        if (!reachable) {
                            peer.drop();
                        }
                    })
                    .listen(
                            0,
                            "127.0.0.1",
                            bound -> listening.complete(bound.result().actualPort()));
        });
        port = listening.orTimeout(30, TimeUnit.SECONDS).join();
    }

    public static ServiceBusServer start() {
        return new ServiceBusServer();
    }

    public int port() {
        return port;
    }

    public String connectionString() {
        return connectionString(port);
    }

    /** For a client that comes through a relay on this port of loopback. */
    public static String connectionString(int port) {
        return "Endpoint=sb://127.0.0.1:" + port + ";SharedAccessKeyName=test;SharedAccessKey=" + KEY
                + ";UseDevelopmentEmulator=true";
    }

    /** The settings that make this namespace a gateway's broker. */
    public Map<String, String> brokerSettings() {
        return Map.of("serai.broker", "servicebus", "serai.servicebus.connection-string", connectionString());
    }

    /** Makes a queue, unless it exists. */
    public ServiceBusServer queue(String name, EntityOptions options) {
        run(() -> namespace.create(name, name, options));
        return this;
    }

    /** Makes a subscription, and its topic if need be. The first subscription's options stand for the topic's. */
    public ServiceBusServer subscription(String topic, String name, EntityOptions options) {
        run(() -> namespace.create(topic, topic + "/subscriptions/" + name, options));
        return this;
    }

    /** From now on a queue that is missing comes into being when it is first used, which Azure never does. */
    public ServiceBusServer queuesOnDemand(Function<String, EntityOptions> optionsByName) {
        run(() -> namespace.onDemand = optionsByName);
        return this;
    }

    /** From now on a queue or a subscription refuses sends while it holds this many bytes or more. */
    public void quota(String address, long bytes) {
        run(() -> namespace.entity(address).quota = bytes);
    }

    /** Makes it a partitioned Premium namespace, whose batches stay smaller than its messages may be. */
    public ServiceBusServer partitionedPremium(int messageSize) {
        run(() -> {
            namespace.messageLimit = messageSize;
            namespace.partitioned = true;
        });
        return this;
    }

    /** How many batches it has refused because they mixed partitions. */
    public int refusedBatches() {
        return call(() -> namespace.refusedBatches);
    }

    /** Puts a message on a queue or a topic, as any AMQP client could. */
    public void send(String destination, Message message) {
        run(() -> namespace.send(destination, List.of(Transfers.decode(new Binary(Stored.encode(message))))));
    }

    /** A message with a data body and application properties, to be given more fields or sent as it is. */
    public static Message message(byte[] body, Map<String, ?> properties) {
        Message message = Message.Factory.create();
        message.setBody(new Data(new Binary(body)));
        message.setApplicationProperties(new ApplicationProperties(new HashMap<>(properties)));
        return message;
    }

    /** The bytes of a data body. */
    public static byte[] body(Message message) {
        Binary data = ((Data) message.getBody()).getValue();
        return Arrays.copyOfRange(data.getArray(), data.getArrayOffset(), data.getArrayOffset() + data.getLength());
    }

    /** Everything that an entity holds, locked and scheduled messages included, oldest first. */
    public List<Message> messages(String address) {
        return call(() -> namespace.entity(address).all.values().stream()
                .map(Stored::view)
                .toList());
    }

    public List<Message> deadLetters(String address) {
        return messages(address + "/$deadletterqueue");
    }

    public Counts counts(String address) {
        return call(() -> {
            Entity entity = namespace.entity(address);
            return new Counts(entity.delivered, entity.completed, entity.expiredLocks);
        });
    }

    /** The number of open connections. */
    public int connections() {
        return call(() -> (int) peers.stream().filter(Peer::isConnected).count());
    }

    /** Answers the next sends, settlements and management requests with "server busy". */
    public void throttle(int operations) {
        run(() -> namespace.throttled = operations);
    }

    /** From now on send requests are neither stored nor answered, until {@link #releaseSends}. */
    public void holdSends() {
        run(() -> namespace.heldSends = new ArrayList<>());
    }

    public int heldSends() {
        return call(() -> namespace.heldSends.size());
    }

    /** Works through the held requests in the order in which they came, and holds no further one. */
    public void releaseSends() {
        run(() -> {
            List<Runnable> held = namespace.heldSends;
            namespace.heldSends = null;
            held.forEach(Runnable::run);
        });
    }

    /** Ends every lock on an entity now, as an update of the service does. */
    public void expireLocks(String address) {
        run(() -> namespace.entity(address).tick(Long.MAX_VALUE));
    }

    /** Cuts every connection without a word. */
    public void dropConnections() {
        run(() -> {
            peers.forEach(Peer::drop);
            peers.clear();
        });
    }

    /** While it is not reachable, the server cuts every connection, old or new. It keeps its messages. */
    public void reachable(boolean isReachable) {
        run(() -> reachable = isReachable);
        if (!isReachable) {
            dropConnections();
        }
    }

    @Override
    public void close() {
        vertx.close()
                .toCompletionStage()
                .toCompletableFuture()
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    private void run(Runnable work) {
        CompletableFuture.runAsync(work, task -> context.runOnContext(now -> task.run()))
                .join();
    }

    private <T> T call(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> context.runOnContext(now -> task.run()))
                .join();
    }
}
