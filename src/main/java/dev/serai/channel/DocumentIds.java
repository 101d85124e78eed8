package dev.serai.channel;

import java.util.Optional;
import org.apache.camel.Exchange;

/** Names the document that an exchange holds. */
public final class DocumentIds {
    private DocumentIds() {}

    /** The id that a send from here carries as its idempotency key, if the message has been through a channel. */
    public static Optional<String> of(Exchange exchange) {
        return SplitPaths.documentId(exchange);
    }

    static String shorten(String id) {
        return SplitPaths.shorten(id);
    }

    /** Notes that the exchange has taken in a polled document, which is then a part of what it sends. */
    static void polled(Exchange exchange, String documentId) {
        exchange.setProperty("SeraiPolled", documentId);
    }
}
