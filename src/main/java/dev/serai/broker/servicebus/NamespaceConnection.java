package dev.serai.broker.servicebus;

import com.azure.core.amqp.AmqpRetryMode;
import com.azure.core.amqp.AmqpRetryOptions;
import com.azure.core.amqp.AmqpTransportType;
import com.azure.messaging.servicebus.ServiceBusClientBuilder;
import com.azure.messaging.servicebus.ServiceBusReceiverAsyncClient;
import com.azure.messaging.servicebus.ServiceBusSessionReceiverAsyncClient;
import com.azure.messaging.servicebus.models.ServiceBusReceiveMode;
import com.azure.messaging.servicebus.models.SubQueue;
import dev.serai.broker.BrokerException;
import dev.serai.broker.servicebus.flow.ReadAhead;
import dev.serai.concurrent.DaemonThreads;
import dev.serai.retry.FaultException;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * One connection to a namespace, and one thread. The state of every sender, receiver and lock lives on that thread,
 * which never blocks.
 */
public final class NamespaceConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NamespaceConnection.class);

    private static final int MOST_COMPUTED_NAMES = 2000;

    final ServiceBusLogin login;
    final Duration timeout;

    /** For one try. The SDK can leave a request on a dead connection unanswered, and there must be time for another. */
    final Duration patience;

    final Duration maxLockRenewal;
    final Clock clock = Clock.systemUTC();

    private final long messageSize;
    private final MeterRegistry meters;
    private final ServiceBusClientBuilder sdk;
    private final ScheduledThreadPoolExecutor loop;
    private final Map<String, EntitySender> senders = new ConcurrentHashMap<>();
    private final Map<EntityAddress, ServiceBusReceiverAsyncClient> browsers = new ConcurrentHashMap<>();
    private final Map<EntityAddress, ServiceBusSessionReceiverAsyncClient> sessions = new ConcurrentHashMap<>();
    private final Set<EntityAddress> computedNames = ConcurrentHashMap.newKeySet();
    private final Set<EntityReceiver> pumps = ConcurrentHashMap.newKeySet();
    private volatile Consumer<EntityAddress> suspicion = address -> {};

    /** Connects at the first use. */
    public NamespaceConnection(ServiceBusLogin login, Settings settings, MeterRegistry meters) {
        this(login, login::builder, settings, meters);
    }

    /** The function is given the time that a token may take, which ends before that of the request that needs it. */
    NamespaceConnection(
            ServiceBusLogin login,
            Function<Duration, ServiceBusClientBuilder> builder,
            Settings settings,
            MeterRegistry meters) {
        this.login = login;
        this.meters = meters;
        timeout = settings.get(ServiceBusSettings.TIMEOUT);
        patience = timeout.dividedBy(3);
        maxLockRenewal = settings.get(ServiceBusSettings.MAX_LOCK_RENEWAL);
        messageSize = settings.get(ServiceBusSettings.MESSAGE_SIZE);
        boolean webSockets = settings.get(ServiceBusSettings.TRANSPORT).equals("websockets");
        // The SDK's retries would reorder sends and hide outages. The delays still pace its reconnection.
        sdk = builder.apply(timeout.minus(patience))
                .transportType(webSockets ? AmqpTransportType.AMQP_WEB_SOCKETS : AmqpTransportType.AMQP)
                .retryOptions(new AmqpRetryOptions()
                        .setMode(AmqpRetryMode.FIXED)
                        .setMaxRetries(0)
                        .setDelay(Duration.ofSeconds(1))
                        .setMaxDelay(Duration.ofSeconds(2))
                        .setTryTimeout(timeout));
        AzureSdkInternals.installIn(sdk);
        loop = new ScheduledThreadPoolExecutor(
                1, DaemonThreads.named("serai-servicebus"), new ThreadPoolExecutor.DiscardPolicy());
        loop.setRemoveOnCancelPolicy(true);
    }

    public ServiceBusLogin login() {
        return login;
    }

    public MeterRegistry meters() {
        return meters;
    }

    /** The largest message that the settings say this namespace takes, properties included. */
    public long messageSize() {
        return messageSize;
    }

    /** The sender for a queue or a topic. */
    public EntitySender sender(String entity) {
        return senders.computeIfAbsent(entity, name -> {
            EntityAddress address = new EntityAddress(name, null, false);
            return new EntitySender(
                    this,
                    address,
                    build(address, () -> sdk.sender().queueName(name).buildAsyncClient()));
        });
    }

    /** Receives under peek-lock, with a window of zero at first. With sessions, one message of each at a time, and none ahead. */
    EntityReceiver receive(
            EntityAddress address, boolean bySession, ReadAhead readAhead, LockedMessage.Borrower borrower) {
        EntityReceiver pump = bySession
                ? new SessionReceiver(this, address, borrower)
                : new QueueReceiver(this, address, readAhead, borrower);
        pumps.add(pump);
        return pump;
    }

    /**
     * Checks that an entity can be received from, and has sessions if and only if they are wanted. Blocks.
     *
     * @throws BrokerException when the namespace does not answer
     * @throws SetupException when it answers no
     */
    public void checkReceiving(EntityAddress address, boolean bySession) {
        check(address, browser(address).peekMessage(0));
        if (!address.dead() && hasSessions(address).orElse(bySession) != bySession) {
            throw new SetupException("'" + address + "' in the Service Bus namespace " + login.host()
                    + (bySession ? " has no sessions, but is set" : " requires sessions, but is not set")
                    + " to be read by session (an ordered channel, or a source with sessions).");
        }
    }

    /** Nothing when Service Bus does not say. Blocks. */
    Optional<Boolean> hasSessions(EntityAddress address) {
        // No right short of Manage reads an entity's properties, but only one with sessions grants a session.
        Mono<Boolean> granted = sessions(address)
                .acceptSession("serai-probe-" + UUID.randomUUID())
                .publishOn(Schedulers.boundedElastic())
                .doOnNext(ServiceBusReceiverAsyncClient::close)
                .thenReturn(true)
                .onErrorResume(thrown -> ServiceBusFailure.of(thrown).kind() == ServiceBusFailure.Kind.REFUSED
                        ? Mono.just(false)
                        : Mono.empty());
        return check(address, granted);
    }

    /** Waits for an answer at the start, and throws as {@link #checkReceiving} does. */
    <T> Optional<T> check(EntityAddress address, Mono<T> request) {
        try {
            return Optional.ofNullable(request.timeout(timeout).toFuture().join());
        } catch (CompletionException e) {
            ServiceBusFailure failure = ServiceBusFailure.of(e);
            String line = failure.describe(address, login);
            throw failure.passes()
                    ? new BrokerException(line, failure.cause())
                    : new SetupException(line, failure.cause());
        }
    }

    /** Makes a request once, and fails with a {@link BrokerException}. */
    public <T> Mono<T> request(EntityAddress address, Mono<T> request) {
        return request.timeout(timeout).onErrorMap(thrown -> exception(address, failed(address, thrown)));
    }

    /** The entity's shared client, for requests that need no link. */
    public ServiceBusReceiverAsyncClient browser(EntityAddress address) {
        return browsers.computeIfAbsent(address, this::newReceiver);
    }

    /** A client under peek-lock that asks for nothing ahead and renews nothing. The caller closes it. */
    public ServiceBusReceiverAsyncClient newReceiver(EntityAddress address) {
        var builder = sdk.receiver()
                .receiveMode(ServiceBusReceiveMode.PEEK_LOCK)
                .disableAutoComplete()
                .prefetchCount(0)
                .maxAutoLockRenewDuration(Duration.ZERO)
                .subQueue(address.dead() ? SubQueue.DEAD_LETTER_QUEUE : SubQueue.NONE);
        return build(
                address,
                () -> (address.subscription() == null
                                ? builder.queueName(address.entity())
                                : builder.topicName(address.entity()).subscriptionName(address.subscription()))
                        .buildAsyncClient());
    }

    ServiceBusSessionReceiverAsyncClient sessions(EntityAddress address) {
        return sessions.computeIfAbsent(address, missing -> {
            var builder = sdk.sessionReceiver()
                    .receiveMode(ServiceBusReceiveMode.PEEK_LOCK)
                    .disableAutoComplete()
                    .prefetchCount(0)
                    .maxAutoLockRenewDuration(Duration.ZERO);
            return build(
                    address,
                    () -> (address.subscription() == null
                                    ? builder.queueName(address.entity())
                                    : builder.topicName(address.entity()).subscriptionName(address.subscription()))
                            .buildAsyncClient());
        });
    }

    /**
     * Counts a name that may have come from a message, and throws a {@link SetupException} when there are too many. None
     * can be forgotten, since the SDK keeps an entity's link when its client is closed.
     */
    public void admitComputed(EntityAddress address) {
        if (computedNames.size() >= MOST_COMPUTED_NAMES && !computedNames.contains(address)) {
            throw new SetupException(
                    "Runs have computed " + MOST_COMPUTED_NAMES + " names in the Service Bus namespace " + login.host()
                            + " since Serai started, and it takes no further one, such as '" + address + "'.");
        }
        computedNames.add(address);
    }

    private <T> T build(EntityAddress address, Supplier<T> client) {
        try {
            return client.get();
        } catch (IllegalStateException e) {
            throw new SetupException(
                    "The connection string for " + login.host() + " cannot be used for '" + address + "': "
                            + e.getMessage(),
                    e);
        }
    }

    void run(Runnable task) {
        loop.execute(() -> guarded(task));
    }

    Future<?> after(Duration delay, Runnable task) {
        return loop.schedule(() -> guarded(task), delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** As {@link #after}, for a task that is never called off. */
    void later(Duration delay, Runnable task) {
        var unused = after(delay, task);
    }

    /** Waits for what a stop must not cut short, but no longer than one request may take. */
    void finish(CompletableFuture<?> work) {
        work.copy()
                .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .handle((done, failure) -> true)
                .join();
    }

    /** Counts a failed request, and has the entity looked at if the fault may lie with more than this request. */
    ServiceBusFailure failed(EntityAddress address, Throwable thrown) {
        ServiceBusFailure failure = ServiceBusFailure.of(thrown);
        switch (failure.kind()) {
            case THROTTLED -> count("serai.servicebus.throttled", address);
            // The node stays ready, because every node has the same queue and must go on emptying it.
            case QUEUE_FULL -> count("serai.servicebus.queue.full", address);
            case UNREACHABLE, MISSING, UNAUTHORIZED, NO_TOKEN, CLOSED -> suspicion.accept(address);
            case REFUSED, LOCK_LOST -> LOG.debug("Service Bus refused a request", thrown);
        }
        return failure;
    }

    /** A full queue has a failure reason of its own, since the broker is not unavailable. */
    BrokerException exception(EntityAddress address, ServiceBusFailure failure) {
        String line = failure.describe(address, login);
        return new BrokerException(
                line,
                failure.kind() == ServiceBusFailure.Kind.QUEUE_FULL
                        ? new FaultException(failure.fault(line), failure.cause())
                        : failure.cause());
    }

    void onSuspicion(Consumer<EntityAddress> listener) {
        suspicion = listener;
    }

    void count(String meter, EntityAddress address) {
        meters.counter(meter, "entity", address.toString()).increment();
    }

    void forget(EntityReceiver pump) {
        pumps.remove(pump);
    }

    /** Stops receiving, lets the settlements and sends under way finish, and then disconnects. */
    @Override
    public synchronized void close() {
        if (loop.isShutdown()) {
            return;
        }
        finish(CompletableFuture.allOf(pumps.stream().map(EntityReceiver::stop).toArray(CompletableFuture<?>[]::new)));
        finish(CompletableFuture.allOf(
                senders.values().stream().map(EntitySender::stop).toArray(CompletableFuture<?>[]::new)));
        loop.shutdownNow();
        senders.values().forEach(EntitySender::close);
        browsers.values().forEach(ServiceBusReceiverAsyncClient::close);
        sessions.values().forEach(ServiceBusSessionReceiverAsyncClient::close);
    }

    private static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("A Service Bus task failed", e);
        }
    }
}
