package dev.serai.broker.servicebus;

import com.azure.messaging.servicebus.ServiceBusMessage;
import com.azure.messaging.servicebus.ServiceBusSenderAsyncClient;
import dev.serai.broker.BrokerException;
import dev.serai.broker.servicebus.flow.PendingSend;
import dev.serai.broker.servicebus.flow.SendBacklog;
import java.net.StandardSocketOptions;
import java.nio.channels.NetworkChannel;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Sends to one queue or topic, in batches and with many requests under way. The messages of one session or order key
 * keep their order. A repeated request keeps its MessageIds.
 */
public final class EntitySender {
    private static final Logger LOG = LoggerFactory.getLogger(EntitySender.class);
    private static final Duration BETWEEN_SOCKET_CHECKS = Duration.ofSeconds(1);

    /** A request costs far more than a message in it, so while some are under way, messages gather for this long. */
    private static final Duration GATHERING = Duration.ofMillis(1);

    private final NamespaceConnection namespace;
    private final EntityAddress address;
    private final ServiceBusSenderAsyncClient client;
    private final SendBacklog backlog = new SendBacklog();
    private final ReconnectBackoff backoff = new ReconnectBackoff(Duration.ofSeconds(2));
    private final Set<CompletableFuture<Void>> unanswered = ConcurrentHashMap.newKeySet();
    private long nextSocketCheck = System.nanoTime();
    private boolean gathering;
    private boolean pausing;

    /** After a failure, one request at a time finds out whether it has passed. */
    private boolean probing;

    private volatile boolean stopped;

    EntitySender(NamespaceConnection namespace, EntityAddress address, ServiceBusSenderAsyncClient client) {
        this.namespace = namespace;
        this.address = address;
        this.client = client;
    }

    /** Completes when Service Bus has the message, or fails with a {@link BrokerException}. Does not block. */
    public CompletableFuture<Void> send(ServiceBusMessage message) {
        return send(message, null);
    }

    /** The order key holds messages in order that have no session. */
    CompletableFuture<Void> send(ServiceBusMessage message, @Nullable String orderKey) {
        PendingSend send =
                new PendingSend(message, orderKey, namespace.clock.instant().plus(namespace.timeout));
        unanswered.add(send.stored);
        if (stopped) {
            answer(send.stored, closed());
        } else {
            namespace.run(() -> {
                backlog.add(send);
                sendWaiting();
            });
        }
        return send.stored;
    }

    /** Sends in one request of its own, so that Service Bus stores all of the messages or none. It tries once. */
    public CompletableFuture<Void> sendTogether(List<ServiceBusMessage> messages) {
        Mono<Void> request = client.createMessageBatch().flatMap(batch -> {
            if (!messages.stream().allMatch(batch::tryAddMessage)) {
                throw new IllegalArgumentException("The " + messages.size() + " messages take more than the "
                        + batch.getMaxSizeInBytes() + " bytes that one batch may have.");
            }
            return client.sendMessages(batch);
        });
        return namespace.request(address, request).toFuture();
    }

    /** Checks that the entity can be sent to, as {@link NamespaceConnection#checkReceiving} does; gives its size limit. */
    public long check() {
        return namespace.check(address, attach()).orElseThrow();
    }

    /** Removes a message that is still scheduled. */
    CompletableFuture<Void> cancelScheduled(long sequenceNumber) {
        return client.cancelScheduledMessage(sequenceNumber)
                .timeout(namespace.timeout)
                .onErrorMap(thrown -> namespace.exception(address, ServiceBusFailure.of(thrown)))
                .toFuture();
    }

    /** Opens the link, unless it is open, and gives the size of the largest message. */
    Mono<Integer> attach() {
        return AzureSdkInternals.messageSizeLimit(client);
    }

    /** Takes nothing more; completes when what was taken has its answer. */
    CompletableFuture<Void> stop() {
        stopped = true;
        return CompletableFuture.allOf(unanswered.toArray(CompletableFuture<?>[]::new));
    }

    void close() {
        unanswered.forEach(stored -> answer(stored, closed()));
        client.close();
    }

    private void sendWaiting() {
        if (pausing || (gathering && !backlog.isIdle())) {
            return;
        }
        boolean started = false;
        while ((!probing || backlog.isIdle()) && startRequest()) {
            started = true;
        }
        if (started && !gathering) {
            gathering = true;
            namespace.later(GATHERING, () -> {
                gathering = false;
                sendWaiting();
            });
        }
    }

    private boolean startRequest() {
        List<PendingSend> batch = backlog.next();
        if (batch.isEmpty()) {
            return false;
        }
        List<ServiceBusMessage> messages =
                batch.stream().map(send -> send.message).toList();
        Mono.defer(() -> messages.size() == 1
                        ? AzureSdkInternals.send(client, messages.get(0))
                        : client.sendMessages(messages))
                .timeout(namespace.patience)
                .subscribe(
                        null,
                        thrown -> namespace.run(() -> failed(batch, thrown)),
                        () -> namespace.run(() -> sent(batch)));
        return true;
    }

    private void sent(List<PendingSend> batch) {
        if (!pausing) {
            backoff.reset();
            probing = false;
        }
        keepNagleOff();
        backlog.finish(batch);
        batch.forEach(send -> answer(send.stored, null));
        sendWaiting();
    }

    /**
     * The SDK leaves Nagle's algorithm on, which holds a small request back until the one before it is acknowledged. It
     * also reconnects without a word, so the option is set again from time to time.
     */
    private void keepNagleOff() {
        long now = System.nanoTime();
        if (now - nextSocketCheck >= 0) {
            nextSocketCheck = now + BETWEEN_SOCKET_CHECKS.toNanos();
            socket().flatMap(socket ->
                            Mono.fromCallable(() -> socket.setOption(StandardSocketOptions.TCP_NODELAY, true)))
                    .subscribe(null, thrown -> LOG.debug("TCP_NODELAY is not set for '{}'", address, thrown));
        }
    }

    Mono<NetworkChannel> socket() {
        return AzureSdkInternals.socket(client);
    }

    private void failed(List<PendingSend> batch, Throwable thrown) {
        ServiceBusFailure failure = namespace.failed(address, thrown);
        List<PendingSend> givenUp;
        if (failure.passes()) {
            backlog.putBack(batch, false);
            givenUp = backlog.giveUpBefore(namespace.clock.instant().plus(pause(failure)));
        } else if (failure.kind() != ServiceBusFailure.Kind.REFUSED) {
            givenUp = backlog.giveUp(batch);
        } else if (batch.size() == 1) {
            backlog.finish(batch);
            givenUp = batch;
        } else {
            // One bad message must not fail its neighbours, and a partitioned entity refuses mixed batches.
            if (String.valueOf(failure.cause().getMessage()).contains("PartitionKey")) {
                backlog.keepPartitionsApart();
            }
            backlog.putBack(batch, true);
            givenUp = List.of();
        }
        BrokerException exception = namespace.exception(address, failure);
        givenUp.forEach(send -> answer(send.stored, exception));
        sendWaiting();
    }

    /** The requests that fail together share one pause, which the first of them begins. */
    private Duration pause(ServiceBusFailure failure) {
        if (pausing) {
            return Duration.ZERO;
        }
        pausing = true;
        probing = true;
        Duration pause = backoff.after(failure);
        namespace.later(pause, () -> {
            pausing = false;
            sendWaiting();
        });
        return pause;
    }

    @SuppressWarnings("CollectionUndefinedEquality") // Futures are told apart by identity.
    private void answer(CompletableFuture<Void> stored, @Nullable BrokerException failure) {
        unanswered.remove(stored);
        if (failure == null) {
            stored.complete(null);
        } else {
            stored.completeExceptionally(failure);
        }
    }

    private BrokerException closed() {
        return new BrokerException("The connection to the Service Bus namespace " + namespace.login + " is closed.");
    }
}
