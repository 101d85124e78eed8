package dev.serai.broker.servicebus;

import static org.awaitility.Awaitility.await;

import com.azure.messaging.servicebus.ServiceBusClientBuilder;
import com.azure.messaging.servicebus.ServiceBusReceiverClient;
import com.azure.messaging.servicebus.ServiceBusSenderClient;
import com.azure.messaging.servicebus.models.ServiceBusMessageState;
import dev.serai.broker.Broker;
import dev.serai.broker.BrokerContract;
import dev.serai.broker.Delivery;
import dev.serai.broker.Envelope;
import dev.serai.edge.servicebus.ReceivedHeaders;
import dev.serai.settings.Settings;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;

/**
 * The broker contract on the test server or, when {@code SERAI_TEST_SERVICEBUS} holds a connection string, on that
 * namespace or emulator. Neither lets a client make queues, so all tests share two, which are emptied before each.
 */
class ServiceBusContractTest extends BrokerContract {
    private static final String PLAIN = "serai-test";
    private static final String ORDERED = "serai-test-ordered";
    private static final ServiceBusServer SERVER = ServiceBusServer.start()
            .queue(PLAIN, EntityOptions.CHANNEL.withLock(Duration.ofSeconds(10)))
            .queue(
                    ORDERED,
                    EntityOptions.CHANNEL.withLock(Duration.ofSeconds(10)).withSessions(true));
    private static final String CONNECTION = Optional.ofNullable(System.getenv("SERAI_TEST_SERVICEBUS"))
            .filter(text -> !text.isBlank())
            .orElseGet(SERVER::connectionString);

    private String queue;

    @AfterAll
    static void stop() {
        SERVER.close();
    }

    @Override
    protected void provide(String name, boolean ordered) {
        queue = ordered ? ORDERED : PLAIN;
        try (Broker broker = connect()) {
            broker.declare(queue);
            if (broker.isDrained(queue)) {
                return;
            }
            cancelScheduled();
            Consumer<Delivery> discard = Delivery::complete;
            (ordered ? broker.subscribeInOrder(queue, discard) : broker.subscribe(queue, discard)).window(16);
            broker.subscribeToDead(queue, discard).window(16);
            await().atMost(Duration.ofMinutes(3)).until(() -> broker.isDrained(queue));
        }
    }

    /** Sends each channel to the shared queue, and keeps its duplicate ids apart from those of earlier tests. */
    @Override
    protected Broker open() {
        Broker broker = connect();
        return (Broker) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Broker.class}, (proxy, method, given) -> {
                    if (given != null
                            && given.length > 1
                            && given[1] instanceof Envelope sent
                            && sent.duplicateId() != null) {
                        given[1] = new Envelope(
                                sent.headers(),
                                sent.body(),
                                given[0] + sent.duplicateId(),
                                sent.notBefore(),
                                sent.orderKey());
                    }
                    for (int i = 0; given != null && i < given.length; i++) {
                        if (given[i] instanceof String channel && !channel.equals(NEVER_MADE)) {
                            given[i] = queue;
                        }
                    }
                    try {
                        return method.invoke(broker, given);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private void cancelScheduled() {
        ServiceBusClientBuilder sdk = new ServiceBusClientBuilder().connectionString(CONNECTION);
        try (ServiceBusSenderClient sender = sdk.sender().queueName(queue).buildClient();
                ServiceBusReceiverClient browser =
                        sdk.receiver().queueName(queue).buildClient()) {
            browser.peekMessages(100).stream()
                    .filter(message -> message.getState() == ServiceBusMessageState.SCHEDULED)
                    .forEach(message -> sender.cancelScheduledMessage(message.getSequenceNumber()));
        }
    }

    private static Broker connect() {
        Settings settings = new Settings(Map.of(ServiceBusSettings.CONNECTION_STRING.key(), CONNECTION));
        return new ServiceBusBroker(settings, new SimpleMeterRegistry(), new ReceivedHeaders());
    }
}
