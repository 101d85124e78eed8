package dev.serai.edge.edi;

import dev.serai.channel.Headers;
import dev.serai.channel.StoredHeaders;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.state.ControlNumbers;
import dev.serai.edi.write.InterchangeWriter;
import dev.serai.edi.write.OutboundTransaction;
import dev.serai.group.GroupAssembler;
import dev.serai.ledger.Groups;
import dev.serai.ledger.Groups.WaitingGroup;
import dev.serai.payload.PayloadException;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes a complete batch as one interchange. The group's id decides the control number and the time, so doing it again
 * after a crash gives the same bytes. The wait for the acknowledgement begins before the interchange is handed on, so
 * no answer can come too early.
 */
record InterchangeAssembler(Trading trading, AwaitedAcks awaited) implements GroupAssembler {
    /** Reads a document as a transaction; a permanent fault if it cannot be written under the agreement. */
    static OutboundTransaction writable(Agreement agreement, Content document, Spool spool) throws IOException {
        try {
            OutboundTransaction transaction =
                    OutboundTransaction.parse(document, agreement.receiving().definitions(), spool);
            transaction.check(agreement.sending().options());
            return transaction;
        } catch (PayloadException e) {
            throw new FaultException(
                    Fault.permanent(
                            e.reason(),
                            "The document cannot be sent under the agreement " + agreement.name() + ". " + e.detail()),
                    e);
        }
    }

    @Override
    public Optional<StoredDocument> assemble(WaitingGroup group, MemberSource members, Spool spool) throws IOException {
        Agreement agreement = AgreementKey.decode(group.key()).agreement(trading.agreements());
        Draft draft = new Draft(group, agreement, spool.create());
        try (ChannelWriter.Sends letters = trading.channels().begin()) {
            members.read(spool, member -> draft.add(member, letters));
        }
        return draft.finish();
    }

    @Override
    public Destination destination(WaitingGroup group, StoredDocument message) {
        return new Destination(
                AgreementKey.decode(group.key())
                        .agreement(trading.agreements())
                        .routing()
                        .sendChannel(),
                null);
    }

    @Override
    public Optional<Progress> progress(WaitingGroup group, Groups ledger) {
        try {
            Agreement agreement = AgreementKey.decode(group.key()).agreement(trading.agreements());
            return Optional.of(new Progress(
                    agreement.sending().batchSize(),
                    List.of(),
                    agreement.routing().sendChannel()));
        } catch (FaultException agreementIsGone) {
            return Optional.of(new Progress(null, List.of(), null));
        }
    }

    @Override
    public String shownKey(String stored) {
        return AgreementKey.shown(stored);
    }

    @Override
    public boolean discards() {
        return false;
    }

    /** An interchange that is being written. It draws its number with its first good transaction. */
    private final class Draft {
        private final WaitingGroup group;
        private final Agreement agreement;
        private final Spool.Output out;
        private final List<TransactionOrigin> origins = new ArrayList<>();
        private final Map<String, String> headers = new HashMap<>();
        private @Nullable InterchangeWriter writer;
        private int seen;

        Draft(WaitingGroup group, Agreement agreement, Spool.Output out) {
            this.group = group;
            this.agreement = agreement;
            this.out = out;
        }

        void add(StoredDocument member, ChannelWriter.Sends letters) throws IOException {
            seen++;
            try (Spool scratch = trading.spool()) {
                OutboundTransaction transaction;
                try {
                    transaction = writable(agreement, member.body(), scratch);
                } catch (FaultException changedSettings) {
                    Map<String, String> own = new HashMap<>(member.headers());
                    EdiHeaders.agreement(own, agreement);
                    own.put(EdiHeaders.LEFT, group.id() + " " + seen);
                    letters.reject(
                            OutboundBatches.CHANNEL,
                            own,
                            group.id() + " " + seen,
                            changedSettings.fault(),
                            member.body()::writeTo);
                    return;
                }
                if (writer == null) {
                    ControlNumbers.Grant grant = trading.numbers().draw(agreement, group.id(), 1);
                    // A 997 names only the functional group, so that has the interchange's number.
                    writer = new InterchangeWriter(
                            out, agreement.sending().options(), grant.first(), grant::first, grant.time());
                    EdiHeaders.outgoing(headers, agreement, transaction.type(), grant.first());
                }
                writer.add(transaction);
                origins.add(TransactionOrigin.of(member.headers()));
            }
        }

        Optional<StoredDocument> finish() throws IOException {
            if (writer == null) {
                return Optional.empty();
            }
            writer.finish();
            headers.put(Headers.MESSAGE_ID, group.id());
            headers.put(Headers.DOCUMENT_ID, group.id());
            headers.put(Headers.GROUP_SIZE, Integer.toString(origins.size()));
            Optional.ofNullable(group.reaction()).ifPresent(reaction -> headers.put(StoredHeaders.REACTION, reaction));
            StoredDocument interchange = new StoredDocument(headers, out.finish());
            awaited.begin(agreement, interchange, origins);
            return Optional.of(interchange);
        }
    }
}
