package dev.serai.edge.as2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.as2.As2Names;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.ledger.history.History;
import dev.serai.ledger.history.HistorySearch;
import dev.serai.ledger.history.Outcome;
import dev.serai.ledger.history.SearchTerm;
import dev.serai.ledger.history.Step;
import dev.serai.ledger.history.Trace;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the AS2 tests ask of a gateway. */
final class Stations {
    private Stations() {}

    /** Routes that send each post to {@code /to/<partner>} through a channel to that partner. */
    static String sendingTo(String... partners) {
        return Stream.of(partners).map(partner -> """
                        - route:
                            from:
                              uri: kamelet:serai-http-source
                              parameters:
                                path: /to/$
                              steps:
                                - to: serai:to-$
                        - route:
                            from:
                              uri: serai:to-$
                              steps:
                                - to: kamelet:serai-as2-sink?partner=$
                        """.replace("$", partner)).collect(Collectors.joining());
    }

    /** Hands a document to the channel of {@link #sendingTo}, and gives its id, which is its correlation id too. */
    static String send(TestGateway gateway, String partner, byte[] body, String fileName) {
        String id = UUID.randomUUID().toString();
        try (var producer = gateway.context().createProducerTemplate()) {
            producer.sendBodyAndHeaders(
                    "serai:to-" + partner, body, Map.of(Headers.MESSAGE_ID, id, Headers.FILE_NAME, fileName));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return id;
    }

    static Optional<As2Evidence> evidence(TestGateway gateway, String partnerName, String documentId) {
        As2Node node = As2Node.of(gateway.context());
        Partner partner = node.parties().partnerNamed(partnerName);
        Station station = partner.stations().get(0);
        return node.book()
                .find(EvidenceStore.Key.sent(station, partner, As2Names.messageId(documentId, station, partner)));
    }

    /** Waits until the MDN is verified and the document has left every channel without a dead letter. */
    static As2Evidence awaitConfirmed(TestGateway gateway, String partner, String documentId) {
        History history = Backends.of(gateway.context()).ledger().history();
        HistorySearch search = HistorySearch.of(SearchTerm.of(SearchTerm.Field.CORRELATION, documentId));
        await().failFast(
                        "it is a dead letter",
                        () -> history.search(search).traces().stream()
                                .anyMatch(trace -> trace.outcome() == Outcome.DEAD_LETTERED))
                .untilAsserted(() -> {
                    assertThat(history.search(search).traces())
                            .singleElement()
                            .returns(Outcome.DELIVERED, Trace::outcome);
                    assertThat(evidence(gateway, partner, documentId).map(As2Evidence::state))
                            .contains(As2Evidence.State.CONFIRMED);
                });
        return evidence(gateway, partner, documentId).orElseThrow();
    }

    /** The bodies that reached the receiver under a correlation id. */
    static List<byte[]> delivered(Receiver receiver, String correlationId) {
        return receiver.accepted().stream()
                .filter(request -> correlationId.equals(request.header("X-Correlation-Id")))
                .map(Receiver.Request::body)
                .toList();
    }

    static List<Step> steps(TestGateway gateway, String correlationId) {
        History history = Backends.of(gateway.context()).ledger().history();
        return history
                .search(HistorySearch.of(SearchTerm.of(SearchTerm.Field.CORRELATION, correlationId)))
                .traces()
                .stream()
                .flatMap(trace -> trace.steps().stream())
                .toList();
    }

    /** Waits for the one dead letter of a correlation id. */
    static JsonNode deadLetter(GatewayClient gateway, String correlationId) {
        return await().until(
                        () -> gateway.admin("/api/dead-letters?correlationId=" + correlationId),
                        page -> page.get("total").asInt() == 1)
                .get("items")
                .get(0);
    }

    static void replay(GatewayClient gateway, JsonNode letter) {
        gateway.admin("/api/dead-letters/replay", "{\"ids\": [" + letter.get("id") + "]}");
    }
}
