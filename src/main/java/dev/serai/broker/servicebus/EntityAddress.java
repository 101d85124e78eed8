package dev.serai.broker.servicebus;

import dev.serai.settings.SetupException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A queue, a topic or a subscription.
 *
 * @param entity the queue or the topic
 * @param dead whether its dead-letter queue is meant
 */
public record EntityAddress(String entity, @Nullable String subscription, boolean dead) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9]([\\w./~-]{0,258}[A-Za-z0-9])?");

    public EntityAddress {
        for (String name : subscription == null ? List.of(entity) : List.of(entity, subscription)) {
            if (!NAME.matcher(name).matches()) {
                throw new SetupException("'" + name + "' cannot be a Service Bus name, which has letters, digits, dots,"
                        + " hyphens, underscores and slashes, and starts and ends with a letter or a digit.");
            }
        }
    }

    EntityAddress deadLetters() {
        return new EntityAddress(entity, subscription, true);
    }

    @Override
    public String toString() {
        return entity
                + (subscription == null ? "" : "/subscriptions/" + subscription)
                + (dead ? "/$deadletterqueue" : "");
    }
}
