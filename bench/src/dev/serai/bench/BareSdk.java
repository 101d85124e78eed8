package dev.serai.bench;

import static org.awaitility.Awaitility.await;

import com.azure.messaging.servicebus.ServiceBusClientBuilder;
import com.azure.messaging.servicebus.ServiceBusMessage;
import com.azure.messaging.servicebus.ServiceBusReceivedMessage;
import com.azure.messaging.servicebus.ServiceBusReceiverAsyncClient;
import com.azure.messaging.servicebus.ServiceBusSenderAsyncClient;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The peer: the asynchronous Service Bus SDK on one connection, with no HTTP, headers, history or lock renewal. It sends
 * each message to one queue, receives it, sends it to a second, completes it, and receives and completes it there.
 */
final class BareSdk implements AutoCloseable {
    /** The concurrency of the shipped channels inbox and json. */
    private static final int FIRST_AT_ONCE = 64;

    private static final int SECOND_AT_ONCE = 16;

    /** Asked for in steps of a quarter. The SDK's own prefetch asks only when all of it is used up, and so stalls. */
    private static final int READ_AHEAD = 128;

    private final ServiceBusClientBuilder sdk;
    private final ServiceBusSenderAsyncClient first;
    private final Disposable.Composite open = Disposables.composite();
    private final Set<String> arrived = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    BareSdk(String connectionString) {
        sdk = new ServiceBusClientBuilder().connectionString(connectionString);
        first = sender("sdk-first");
        ServiceBusSenderAsyncClient second = sender("sdk-second");
        receive(
                "sdk-first",
                FIRST_AT_ONCE,
                message -> second.sendMessage(
                        new ServiceBusMessage(message.getBody()).setMessageId(message.getMessageId())));
        receive("sdk-second", SECOND_AT_ONCE, message -> Mono.fromRunnable(() -> arrived.add(message.getMessageId())));
    }

    /** Each sender waits until a message is accepted before it sends its next. Gives the count once all have arrived. */
    int run(int senders, double seconds) {
        long start = System.nanoTime();
        AtomicInteger sent = new AtomicInteger();
        Mono<Void> send = Mono.defer(() -> first.sendMessage(new ServiceBusMessage(Load.order(sent.getAndIncrement()))
                .setMessageId(UUID.randomUUID().toString())));
        Flux.range(0, senders)
                .flatMap(sender -> send.repeat(() -> Bench.secondsSince(start) < seconds), senders)
                .blockLast();
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(2))
                .until(() -> arrived.size() == sent.get() || failure.get() != null);
        if (failure.get() != null) {
            throw new IllegalStateException("The bare SDK failed.", failure.get());
        }
        arrived.clear();
        return sent.get();
    }

    @Override
    public void close() {
        open.dispose();
    }

    private ServiceBusSenderAsyncClient sender(String queue) {
        ServiceBusSenderAsyncClient sender = sdk.sender().queueName(queue).buildAsyncClient();
        open.add(sender::close);
        return sender;
    }

    /** Nothing waits for the answer to a complete. */
    private void receive(String queue, int atOnce, Function<ServiceBusReceivedMessage, Mono<Void>> work) {
        ServiceBusReceiverAsyncClient receiver = sdk.receiver()
                .queueName(queue)
                .disableAutoComplete()
                .maxAutoLockRenewDuration(Duration.ZERO)
                .buildAsyncClient();
        open.add(receiver.receiveMessages()
                .limitRate(READ_AHEAD, READ_AHEAD / 4)
                .flatMap(message -> work.apply(message).thenReturn(message), atOnce)
                .flatMap(receiver::complete, Integer.MAX_VALUE)
                .subscribe(null, failure::set));
        open.add(receiver::close);
    }
}
