package dev.serai.broker.artemis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.broker.BrokerException;
import dev.serai.broker.Envelope;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.ActiveMQSecurityException;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.client.ClientConsumer;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.jspecify.annotations.Nullable;

/**
 * Reads the claim checks of a channel on a server. A browser shows the messages that wait. Those that are scheduled or
 * lent out are shown only by the management API, and without their bodies.
 */
final class ArtemisBrowser {
    /** A message's claim check, or empty for none. A message from an earlier release lacks the property. */
    static final String CLAIM = "seraiClaim";

    private static final String MAY_HAVE_A_CLAIM =
            "(" + CLAIM + " IS NULL OR " + CLAIM + " <> '') AND " + ConsumerPool.FITS_MEMORY;
    private static final int WINDOW_BYTES = 1 << 20;

    /** More than the one packet by which the server can overdraw a browser's credit. */
    private static final int GRANT_BYTES = 256 << 10;

    /** The management API answers with all of them at once. */
    private static final int MOST_LISTED = 20_000;

    private final ArtemisConnector connector;
    private final QueueControl control;

    ArtemisBrowser(ArtemisConnector connector, QueueControl control) {
        this.connector = connector;
        this.control = control;
    }

    void browseClaims(String channel, Consumer<String> visitor) throws InterruptedException {
        try {
            ArtemisSession link = connector.open(false);
            try {
                link.session().start();
                browse(link, ArtemisMessages.queue(channel), visitor);
                browse(link, ArtemisMessages.deadQueue(channel), visitor);
            } finally {
                link.close();
            }
        } catch (BrokerException | InterruptedException e) {
            throw e;
        } catch (ActiveMQSecurityException e) {
            throw new BrokerException("Grant " + ArtemisSettings.USER.key() + " the browse permission on serai.#.", e);
        } catch (Exception e) {
            throw connector.failure("browse channel " + channel, e);
        }
    }

    private void browse(ArtemisSession link, String queue, Consumer<String> visitor) throws Exception {
        if (!link.session().queueQuery(SimpleString.of(queue)).isExists()) {
            return;
        }
        try (ClientConsumer browser = link.session().createConsumer(queue, MAY_HAVE_A_CLAIM, WINDOW_BYTES, -1, true)) {
            for (ClientMessage message = next(link, browser); message != null; message = next(link, browser)) {
                claimOf(link, message).ifPresent(visitor);
            }
            if (browser.isClosed() || !link.isOpen()) {
                throw new IOException("the connection was lost");
            }
        }
        if (link.session().queueQuery(SimpleString.of(queue)).getMessageCount() > 0) {
            list(queue, "getDeliveringCount", "listDeliveringMessagesAsJSON", visitor);
            list(queue, "getScheduledCount", "listScheduledMessagesAsJSON", visitor);
        }
    }

    /**
     * The server also answers "nothing" when the browser's credit has run out or its socket is full. Neither can be so
     * when it answers that again, after a grant of credit.
     */
    private static @Nullable ClientMessage next(ArtemisSession link, ClientConsumer browser) throws Exception {
        return link.inTime(() -> {
            ClientMessage message = browser.receiveImmediate();
            if (message != null) {
                return message;
            }
            link.grant(browser, GRANT_BYTES);
            return browser.receiveImmediate();
        });
    }

    private static Optional<String> claimOf(ArtemisSession link, ClientMessage message) throws Exception {
        byte[] body = new byte[message.getBodySize()];
        link.inTime(() -> {
            message.getBodyBuffer().readBytes(body);
            return true;
        });
        return Optional.ofNullable(ArtemisMessages.read(body).headers().get(Envelope.CLAIM));
    }

    private void list(String queue, String counting, String listing, Consumer<String> visitor) throws IOException {
        long count = ((Number) manage(queue, counting)).longValue();
        if (count > MOST_LISTED) {
            throw new BrokerException(queue + " has over " + MOST_LISTED + " messages scheduled or lent out.");
        }
        if (count == 0) {
            return;
        }
        for (JsonNode entry : new ObjectMapper().readTree(manage(queue, listing).toString())) {
            // Those that are lent out come grouped by consumer.
            if (entry.has("elements")) {
                entry.get("elements").forEach(message -> visit(queue, message, visitor));
            } else {
                visit(queue, entry, visitor);
            }
        }
    }

    private static void visit(String queue, JsonNode message, Consumer<String> visitor) {
        String claim = message.path(CLAIM).textValue();
        // The server cuts a value that is over its management-message-attribute-size-limit, and says so in words.
        if (claim == null || claim.contains(" ")) {
            throw new BrokerException(queue + " has a message scheduled or lent out whose claim check the server"
                    + " does not show, such as one from an earlier release.");
        }
        if (!claim.isEmpty()) {
            visitor.accept(claim);
        }
    }

    private Object manage(String queue, String operation) {
        return control.manageQueue(queue, operation)
                .orElseThrow(() -> new BrokerException(
                        queue + " is not empty, and only the manage permission shows all of its messages."));
    }
}
