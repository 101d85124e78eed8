package dev.serai.testing.servicebus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.apache.qpid.proton.message.Message;
import org.jspecify.annotations.Nullable;

/** The entities by address, and the rules for what may be sent to them. Used on the server's one thread. */
final class Entities {
    static final int MESSAGE_LIMIT = 256 * 1024;
    static final int BATCH_LIMIT = 1024 * 1024;
    private static final int PROPERTIES_LIMIT = 64 * 1024;
    private static final int PROPERTY_LIMIT = 32 * 1024;
    private static final int ID_LIMIT = 128;
    private static final String DEAD = "/$deadletterqueue";

    /** What a sender addresses: a queue, or a topic with its subscriptions. */
    private record Destination(List<Entity> entities, RecentIds seen) {}

    final Map<String, Entity> entities = new HashMap<>();
    int throttled;
    int messageLimit = MESSAGE_LIMIT;
    boolean partitioned;
    int refusedBatches;

    @Nullable
    Function<String, EntityOptions> onDemand;

    /** The send requests that wait to be looked at; null unless they are held back. */
    @Nullable
    List<Runnable> heldSends;

    private final Map<String, Destination> destinations = new HashMap<>();

    void create(String destination, String address, EntityOptions options) {
        entities.computeIfAbsent(key(address), missing -> {
            Entity entity = new Entity(this, options, false);
            destinations
                    .computeIfAbsent(key(destination), unknown -> new Destination(new ArrayList<>(), new RecentIds()))
                    .entities()
                    .add(entity);
            return entity;
        });
    }

    Entity entity(String address) {
        if (key(address).endsWith(DEAD)) {
            return entity(address.substring(0, address.length() - DEAD.length())).dead;
        }
        if (!entities.containsKey(key(address))) {
            requireDestination(address);
        }
        Entity entity = entities.get(key(address));
        if (entity == null) {
            throw Refusal.notAllowed("Cannot receive from the topic " + address + ".");
        }
        return entity;
    }

    void requireDestination(String address) {
        if (!destinations.containsKey(key(address))) {
            if (onDemand == null || onDemand.apply(address) == null) {
                throw Refusal.notFound(address);
            }
            create(address, address, onDemand.apply(address));
        }
    }

    /** Stores all of the messages or none. Scheduled messages count in duplicate detection like any other. */
    void send(String address, List<Message> messages) {
        requireDestination(address);
        Destination destination = destinations.get(key(address));
        EntityOptions options = destination.entities().get(0).options;
        destination.entities().forEach(entity -> entity.requireRoom(address));
        if (partitioned) {
            requireOnePartition(messages, options);
        }
        for (Message message : messages) {
            checkSize(message);
            if (options.sessions()
                    && (message.getGroupId() == null || message.getGroupId().isEmpty())) {
                throw Refusal.notAllowed("The SessionId was not set on a message, and the entity requires sessions.");
            }
        }
        for (Message message : messages) {
            if (message.getMessageId() == null) {
                message.setMessageId(UUID.randomUUID().toString().replace("-", ""));
            }
            if (!options.detectsDuplicates()
                    || destination.seen().add(message.getMessageId().toString())) {
                destination.entities().forEach(entity -> entity.add(message));
            }
        }
        destination.entities().forEach(Entity::dispatch);
    }

    void spendCredit() {
        if (throttled > 0) {
            throttled--;
            throw new Refusal(
                    503, "com.microsoft:server-busy", "The request was terminated because the namespace is throttled.");
        }
    }

    /** The partition comes from the SessionId or, with duplicate detection, from the MessageId. */
    private void requireOnePartition(List<Message> batch, EntityOptions options) {
        Function<Message, Object> key = message -> message.getGroupId() == null && options.detectsDuplicates()
                ? message.getMessageId()
                : message.getGroupId();
        if (batch.stream().map(key).distinct().count() > 1) {
            refusedBatches++;
            throw Refusal.notAllowed("Batching brokered messages with distinct SessionId, PartitionKey, or MessageId"
                    + " is not supported for an entity with partitioning and duplicate detection enabled.");
        }
    }

    void checkSize(Message message) {
        int size = Stored.sizeOf(message);
        if (size > messageLimit) {
            throw Refusal.tooLarge("The message exceeds " + messageLimit + " bytes.");
        }
        if (size > PROPERTY_LIMIT) {
            checkProperties(message);
        }
        if (String.valueOf(message.getMessageId()).length() > ID_LIMIT
                || String.valueOf(message.getGroupId()).length() > ID_LIMIT) {
            throw new Refusal(400, "com.microsoft:argument-out-of-range", "An id exceeds 128 characters.");
        }
    }

    private static void checkProperties(Message message) {
        Message properties = Message.Factory.create();
        properties.setProperties(message.getProperties());
        properties.setApplicationProperties(message.getApplicationProperties());
        if (Stored.sizeOf(properties) > PROPERTIES_LIMIT
                || new Stored(message)
                        .properties.values().stream()
                                .anyMatch(value -> String.valueOf(value).getBytes(UTF_8).length > PROPERTY_LIMIT)) {
            throw Refusal.tooLarge("The properties exceed their limit.");
        }
    }

    private static String key(String address) {
        return address.toLowerCase(Locale.ROOT);
    }
}
