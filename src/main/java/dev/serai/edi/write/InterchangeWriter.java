package dev.serai.edi.write;

import dev.serai.edi.syntax.ControlNumberText;
import dev.serai.edi.syntax.EdiParty;
import dev.serai.edi.syntax.EdiStandard;
import dev.serai.edi.syntax.EnvelopeWriter;
import dev.serai.edi.syntax.Segment;
import dev.serai.edi.syntax.SegmentWriter;
import dev.serai.payload.PayloadException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes one interchange, a transaction at a time. The same arguments give the same bytes. After an exception, what
 * was written is of no use: {@link OutboundTransaction#check} finds the causes beforehand.
 */
public final class InterchangeWriter {
    /** GE01 and UNZ01 have six digits. */
    private static final int MOST_TRANSACTIONS = 999_999;

    private final OutputStream out;
    private final WriteOptions options;
    private final long number;
    private final String controlNumber;
    private final LongSupplier groupNumbers;
    private final LocalDateTime now;
    private @Nullable EnvelopeWriter envelope;
    private WriteOptions groupOptions;
    private String groupKey = "";

    private long transactions;

    /** A number is drawn from {@code groupNumbers} whenever the functional id or the version changes. */
    public InterchangeWriter(
            OutputStream out, WriteOptions options, long number, LongSupplier groupNumbers, LocalDateTime now) {
        options.check();
        this.out = new BufferedOutputStream(out);
        this.options = options;
        groupOptions = options;
        this.number = number;
        this.groupNumbers = groupNumbers;
        this.now = now;
        controlNumber = ControlNumberText.of(number, options.standard() == EdiStandard.X12 ? 9 : 1);
    }

    /** ISA13 or UNB05, as it is written. */
    public String controlNumber() {
        return controlNumber;
    }

    /** Makes the next transaction start a group between these parties, if the interchange has groups. */
    public void startGroup(EdiParty from, EdiParty to) {
        groupOptions = options.withGroupParties(from, to);
        groupOptions.check();
        groupKey = "";
    }

    /** Numbers the transaction by its place in the interchange, from {@code 0001}. */
    public void add(OutboundTransaction transaction) throws IOException {
        add(transaction, ControlNumberText.of(transactions + 1, 4));
    }

    /**
     * Adds a transaction under a control number that the caller keeps unique.
     *
     * @throws PayloadException {@code edi-unwritable}, for data that this interchange cannot carry
     */
    public void add(OutboundTransaction transaction, String transactionNumber) throws IOException {
        EdiStandard standard = options.standard();
        if (transaction.standard() != standard) {
            throw unwritable(
                    "The document is " + transaction.standard() + ", and the interchange is " + standard + ".");
        } else if (++transactions > MOST_TRANSACTIONS) {
            throw unwritable("An interchange is written with at most " + MOST_TRANSACTIONS + " transactions.");
        }
        if (envelope == null) {
            envelope = new EnvelopeWriter(
                    new SegmentWriter(out, options.style(transaction)),
                    options.interchangeHeader(transaction, number, now),
                    options.decimalMark());
        }
        EnvelopeWriter open = envelope;
        String key = transaction.functionalId() + " " + options.groupVersion(transaction);
        if (options.hasGroups() && !key.equals(groupKey)) {
            Segment header = groupOptions.groupHeader(transaction, groupNumbers.getAsLong(), now);
            open.startGroup(header);
            groupKey = key;
        }
        open.startTransaction(transaction.header().with(standard.controlNumberElement(), transactionNumber));
        long[] position = {1};
        transaction.forEachSegment(segment -> {
            position[0]++;
            try {
                open.write(segment);
            } catch (PayloadException e) {
                throw new PayloadException(e.reason(), "In segment " + position[0] + ", " + e.detail(), e);
            }
        });
        open.endTransaction();
    }

    /** Writes the trailers and flushes. The stream stays open. */
    public void finish() throws IOException {
        if (envelope == null) {
            throw new IllegalStateException("An interchange needs a transaction.");
        }
        envelope.finish();
    }

    private static PayloadException unwritable(String detail) {
        return new PayloadException("edi-unwritable", detail);
    }
}
