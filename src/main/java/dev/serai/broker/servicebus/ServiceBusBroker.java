package dev.serai.broker.servicebus;

import dev.serai.broker.Broker;
import dev.serai.broker.BrokerException;
import dev.serai.broker.Delivery;
import dev.serai.broker.Depth;
import dev.serai.broker.Envelope;
import dev.serai.broker.Subscription;
import dev.serai.broker.Transfer;
import dev.serai.broker.servicebus.flow.ReadAhead;
import dev.serai.retry.Fault;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Channels as the queues of a Service Bus namespace. It makes no queue: {@link QueueTemplates} says which are needed. */
public final class ServiceBusBroker implements Broker {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceBusBroker.class);

    /** For a dead letter's reason and description at three bytes a character, and for what Service Bus adds. */
    private static final int RESERVE = 20 * 1024;

    private static final String ORDER_KEY = "SeraiOrderKey";

    private final Settings settings;
    private final ForeignMessages foreign;
    private final NamespaceConnection namespace;
    private final QueueHealthMonitor watch;
    private final Map<String, ServiceBusQueue> queues = new ConcurrentHashMap<>();
    private final Set<String> declared = ConcurrentHashMap.newKeySet();
    private final Set<String> checkedForReceiving = ConcurrentHashMap.newKeySet();

    /** Why the checks of the start were given up, if they were. */
    private volatile @Nullable String tokenOutage;

    public ServiceBusBroker(Settings settings, MeterRegistry meters, ForeignMessages foreign) {
        this(new NamespaceConnection(ServiceBusLogin.of(settings), settings, meters), settings, foreign);
    }

    ServiceBusBroker(NamespaceConnection namespace, Settings settings, ForeignMessages foreign) {
        this.namespace = namespace;
        this.settings = settings;
        this.foreign = foreign;
        watch = new QueueHealthMonitor(namespace);
        namespace.onSuspicion(watch::suspect);
    }

    /** The connection, for sources and sinks in the same namespace. The broker closes it. */
    public NamespaceConnection namespace() {
        return namespace;
    }

    @Override
    public void declare(String channel) {
        if (declared.contains(channel)) {
            return;
        }
        ServiceBusQueue queue = newQueue(channel);
        checkUnlessNoToken(queue.address(), () -> checkSending(channel, queue));
        watch.add(queue.address().entity());
        queues.putIfAbsent(channel, queue);
        declared.add(channel);
    }

    private void checkSending(String channel, ServiceBusQueue queue) {
        long limit;
        try {
            limit = queue.sender().check();
        } catch (SetupException e) {
            boolean missing = ServiceBusFailure.of(e).kind() == ServiceBusFailure.Kind.MISSING;
            String advice =
                    missing ? " The channel " + channel + " needs this queue; 'serai servicebus bicep' prints it." : "";
            throw new SetupException(e.getMessage() + advice, e);
        }
        watch.tooSmall(queue.address(), limit).ifPresent(why -> {
            throw new SetupException(why);
        });
    }

    /**
     * Any failure of the check stops the start, but an outage of the token endpoint only keeps the node from being
     * ready. While it lasts, the other queues are not waited for one by one.
     */
    private void checkUnlessNoToken(EntityAddress queue, Runnable check) {
        String outage = trouble().isPresent() ? tokenOutage : null;
        if (outage == null) {
            try {
                check.run();
                tokenOutage = null;
                return;
            } catch (BrokerException e) {
                outage = String.valueOf(e.getMessage());
                if (ServiceBusFailure.of(e).kind() != ServiceBusFailure.Kind.NO_TOKEN) {
                    throw new SetupException(outage, e);
                }
                LOG.warn("Starting all the same, and not ready until that has passed. {}", outage);
                tokenOutage = outage;
            }
        }
        watch.addUnchecked(queue, outage);
    }

    @Override
    public boolean attach(String channel) {
        if (queues.containsKey(channel)) {
            return true;
        }
        ServiceBusQueue queue = newQueue(channel);
        try {
            var unused = queue.sender().check();
        } catch (SetupException e) {
            if (ServiceBusFailure.of(e).kind() == ServiceBusFailure.Kind.MISSING) {
                return false;
            }
            throw new BrokerException(String.valueOf(e.getMessage()), e);
        }
        queues.putIfAbsent(channel, queue);
        return true;
    }

    /** Only the right to manage, and so to delete, every queue would list them. */
    @Override
    public Optional<Set<String>> channels() {
        return Optional.empty();
    }

    @Override
    public String identity() {
        return ("servicebus " + namespace.login.host() + " "
                        + settings.find(ServiceBusSettings.QUEUE_PREFIX).orElse(""))
                .toLowerCase(Locale.ROOT);
    }

    /** Service Bus drops a duplicate without saying so. */
    @Override
    public CompletableFuture<Stored> send(String channel, Envelope envelope) {
        String id = envelope.duplicateId() != null
                ? envelope.duplicateId()
                : UUID.randomUUID().toString();
        return store(queue(channel).sender(), envelope, id).thenApply(stored -> Stored.NEW);
    }

    /** Messages with one order key are stored in order in any channel, as a source that overlaps its sends expects. */
    static CompletableFuture<Void> store(EntitySender sender, Envelope envelope, String messageId) {
        return store(sender, envelope, messageId, envelope.headers().get(ORDER_KEY));
    }

    static CompletableFuture<Void> store(
            EntitySender sender, Envelope envelope, String messageId, @Nullable String orderKey) {
        try {
            return sender.send(EnvelopeFormat.write(envelope, messageId), orderKey);
        } catch (IOException | IllegalArgumentException e) {
            return CompletableFuture.failedFuture(
                    new BrokerException("The message cannot be put in a Service Bus message: " + e.getMessage(), e));
        }
    }

    @Override
    public Subscription subscribe(String channel, Consumer<Delivery> receiver) {
        return receive(channel, queue(channel).address(), false, delivery -> {
            Instant due = delivery.envelope().notBefore();
            if (due == null) {
                receiver.accept(delivery);
            } else {
                var unused = delivery.retry(delivery.envelope().headers(), due);
            }
        });
    }

    @Override
    public Subscription subscribeInOrder(String channel, Consumer<Delivery> receiver) {
        return receive(channel, queue(channel).address(), true, receiver);
    }

    @Override
    public Subscription subscribeToDead(String channel, Consumer<Delivery> receiver) {
        return receive(channel, queue(channel).address().deadLetters(), false, receiver);
    }

    private Subscription receive(String channel, EntityAddress address, boolean inOrder, Consumer<Delivery> receiver) {
        if (!address.dead() && checkedForReceiving.add(channel)) {
            checkUnlessNoToken(address, () -> namespace.checkReceiving(address, inOrder));
        }
        ReadAhead readAhead = address.dead() ? ReadAhead.none() : ReadAhead.forMessagesUpTo(namespace.messageSize());
        return pump(channel, address, inOrder, readAhead, receiver);
    }

    private Subscription pump(
            String channel,
            EntityAddress address,
            boolean inOrder,
            ReadAhead readAhead,
            Consumer<? super ServiceBusDelivery> receiver) {
        EntitySender sender = queue(channel).sender();
        return namespace.receive(address, inOrder, readAhead, new LockedMessage.Borrower() {
            @Override
            public void take(LockedMessage lease) {
                ServiceBusDelivery delivery = new ServiceBusDelivery(lease, sender, foreign, namespace.clock.instant());
                Optional<Fault> objection = delivery.objection().filter(fault -> !address.dead());
                if (objection.isPresent()) {
                    var unused = delivery.deadLetter(
                            objection.get().reason(), objection.get().detail(), Map.of());
                } else {
                    receiver.accept(delivery);
                }
            }

            @Override
            public CompletableFuture<Void> decline(LockedMessage lease) {
                return new ServiceBusDelivery(lease, sender, foreign, namespace.clock.instant()).release();
            }
        });
    }

    /** The queue itself says whether it has sessions, since the settings may no longer name its channel. */
    @Override
    public Transfer transfer(String from, String to) {
        // Each message that is taken and cannot be moved uses up one of its deliveries.
        var unused = queue(to).sender().check();
        EntityAddress address = queue(from).address();
        boolean sessions = namespace
                .hasSessions(address)
                .orElseThrow(() -> new BrokerException("The Service Bus queue '" + address + "' does not answer."));
        return new ServiceBusTransfer(
                namespace,
                queue(from),
                queue(to),
                receiver -> pump(from, address, sessions, ReadAhead.none(), receiver));
    }

    @Override
    public Depth depth(String channel) {
        return reachable(channel).depthEstimator().depth();
    }

    @Override
    public long deadLetterDepth(String channel) {
        return reachable(channel).dead().depth().total();
    }

    @Override
    public void browseClaims(String channel, Consumer<String> visitor) throws InterruptedException {
        ServiceBusQueue queue = reachable(channel);
        for (QueueDepthEstimator each : List.of(queue.depthEstimator(), queue.dead())) {
            each.browse(message -> Optional.ofNullable(
                            EnvelopeFormat.headers(message).get(Envelope.CLAIM))
                    .ifPresent(visitor));
        }
    }

    @Override
    public boolean isDrained(String channel) {
        return trouble().isEmpty() && queue(channel).depthEstimator().isDrained();
    }

    @Override
    public int sizeLimit() {
        return (int) namespace.messageSize() - RESERVE;
    }

    @Override
    public Optional<Duration> longestLoan() {
        return Optional.of(namespace.maxLockRenewal);
    }

    @Override
    public Optional<String> trouble() {
        return watch.trouble();
    }

    @Override
    public void close() {
        namespace.close();
    }

    private ServiceBusQueue newQueue(String channel) {
        return new ServiceBusQueue(
                namespace, new EntityAddress(ServiceBusSettings.queueOf(channel, settings), null, false));
    }

    private ServiceBusQueue reachable(String channel) {
        trouble().ifPresent(trouble -> {
            throw new BrokerException(trouble);
        });
        return queue(channel);
    }

    private ServiceBusQueue queue(String channel) {
        return Objects.requireNonNull(queues.get(channel), () -> "the channel " + channel + " is not declared");
    }
}
