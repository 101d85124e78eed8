package dev.serai.edge.edi;

import dev.serai.channel.Headers;
import dev.serai.channel.MessageIds;
import dev.serai.channel.exchange.Handoff;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.state.SentInterchange;
import dev.serai.edi.syntax.ControlNumberText;
import dev.serai.group.DurableGroups;
import dev.serai.group.GroupAssembler.StoredDocument;
import dev.serai.ledger.Groups;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultExchange;

/**
 * Interchanges that wait for their acknowledgement. Each is a durable group: its first member is the interchange, and
 * the partner's answer or the time-out completes it. {@link AckOutcome} then does the rest.
 */
final class AwaitedAcks {
    /** Names the groups, and takes the replay of an interchange that was not acknowledged. */
    static final String CHANNEL = "edi-awaited";

    private final Trading trading;
    private final DurableGroups groups;

    AwaitedAcks(Trading trading) throws Exception {
        this.trading = trading;
        groups = trading.groups(CHANNEL, List.of(), new AckOutcome(trading));
    }

    /** The ledger's entry for an interchange that has the headers of {@link EdiHeaders#outgoing}. */
    static SentInterchange entry(StoredDocument interchange, long now) throws IOException {
        Map<String, String> headers = interchange.headers();
        return SentInterchange.of(
                headers.getOrDefault(EdiHeaders.INTERCHANGE, ""),
                headers.getOrDefault(Headers.MESSAGE_ID, ""),
                interchange.body().sha256(),
                headers.getOrDefault(EdiHeaders.TYPE, ""),
                Integer.parseInt(headers.getOrDefault(Headers.GROUP_SIZE, "1")),
                now);
    }

    /** Lists an interchange that is about to be sent, and waits if the agreement says so. Doing it again changes nothing. */
    void begin(Agreement agreement, StoredDocument interchange, List<TransactionOrigin> origins) throws IOException {
        SentInterchange fresh = entry(interchange, trading.backends().clock().millis());
        if (agreement.sending().expected() == Agreement.Expected.NONE) {
            var unused = trading.sent(agreement).add(fresh);
            return;
        }
        SentInterchange entered = trading.sent(agreement)
                .add(fresh.in(
                        SentInterchange.State.WAITING,
                        fresh.at() + agreement.sending().ackTimeout().toMillis()));
        Map<String, String> headers = new HashMap<>(interchange.headers());
        headers.put(TransactionOrigin.HEADER, TransactionOrigin.encode(origins));
        await(agreement, entered, new StoredDocument(headers, interchange.body()));
    }

    /** Waits until the entry is due, once for each document id. */
    void await(Agreement agreement, SentInterchange entry, StoredDocument interchange) throws IOException {
        String id = memberId(interchange.headers().getOrDefault(Headers.DOCUMENT_ID, ""));
        Groups.Member member = new Groups.Member(id, interchange.headers(), interchange.body(), null);
        Groups.Terms terms = new Groups.Terms(
                group -> group.size() == 0, group -> Optional.empty(), Instant.ofEpochMilli(entry.dueAt()), false);
        while (join(key(agreement, entry.controlNumber()), interchange.headers(), member, terms)
                == Groups.Admission.CHANGED) {
            // The numbers have rolled over, and an answer to the older interchange could no longer be told from ours.
            find(agreement, entry.controlNumber())
                    .filter(open -> !groups.ledger().hasMember(id))
                    .ifPresent(older -> groups.complete(older, "rollover"));
        }
    }

    /** Whether there is or has been a wait for this document. */
    boolean hasBegun(String documentId) {
        return groups.ledger().hasMember(memberId(documentId));
    }

    private static String memberId(String documentId) {
        return MessageIds.of("edi awaited " + documentId);
    }

    Optional<Groups.WaitingGroup> find(Agreement agreement, String controlNumber) {
        return groups.ledger().findOpen(CHANNEL, key(agreement, controlNumber));
    }

    /** Completes the wait. If it has ended meanwhile, another answer or the time-out has dealt with it. */
    boolean settle(Groups.WaitingGroup waiting, SentInterchange sent, PartnerAnswer answer) throws IOException {
        // Under the ids of the wait itself, so that history shows the two ending together.
        Map<String, String> ids = groups.ledger().members(waiting.id(), 0, 1).stream()
                .findFirst()
                .map(first -> EdiHeaders.identity(first.headers()))
                .orElse(Map.of(Headers.MESSAGE_ID, sent.messageId()));
        Groups.Member member = new Groups.Member(
                MessageIds.of(waiting.id() + answer.hash()), Map.of(AckOutcome.ANSWER, "1"), answer.encode(), null);
        Groups.Terms terms = new Groups.Terms(
                group -> group.id().equals(waiting.id()), group -> Optional.of("acknowledgement"), null, false);
        return join(waiting.key(), ids, member, terms) != Groups.Admission.CHANGED;
    }

    private Groups.Admission join(String key, Map<String, String> headers, Groups.Member member, Groups.Terms terms)
            throws IOException {
        Exchange exchange = new DefaultExchange(trading.context());
        exchange.getMessage().getHeaders().putAll(EdiHeaders.identity(headers));
        Groups.Joined joined = groups.join(
                exchange, Handoff.to(CHANNEL, exchange, trading.backends()).orElseThrow(), key, member, terms);
        groups.proceed(joined);
        return joined.admission();
    }

    /** Without the agreement's name, which may change while the interchange waits. */
    private static String key(Agreement agreement, String controlNumber) {
        return new AgreementKey(agreement.key(), "", ControlNumberText.normal(controlNumber)).encode();
    }
}
