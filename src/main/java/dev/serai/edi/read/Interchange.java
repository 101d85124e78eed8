package dev.serai.edi.read;

import dev.serai.content.Content;
import dev.serai.content.Sha256;
import dev.serai.edi.definition.Definitions;
import dev.serai.edi.syntax.EdiError;
import dev.serai.edi.syntax.InterchangeHeader;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.List;

/** One interchange, as a view of the input. Its transactions are read again each time that they are asked for. */
public final class Interchange {
    private final InterchangeHeader header;
    private final Content content;
    private final InterchangeBody body;
    private final InterchangeSurvey survey;

    Interchange(InterchangeHeader header, Content content, InterchangeBody body, InterchangeSurvey survey) {
        this.header = header;
        this.content = content;
        this.body = body;
        this.survey = survey;
    }

    public InterchangeHeader header() {
        return header;
    }

    /** The errors of the interchange's own envelope. Any of them rejects all its transactions. */
    public List<EdiError> errors() {
        return survey.errors();
    }

    /** Faults of the header that reject nothing. */
    public List<EdiError> warnings() {
        return EnvelopeChecks.warnings(header);
    }

    /** Its bytes, without a UNA that it shares. EBCDIC, UTF-16 and the East Asian charsets have become UTF-8. */
    public Content content() {
        return content;
    }

    public long transactionCount() {
        return survey.transactions();
    }

    public boolean hasReceipts() {
        return survey.receipts() > 0;
    }

    /** Whether it holds acknowledgements and nothing else. */
    public boolean isAcknowledgement() {
        return survey.acknowledgements() == survey.transactions() && survey.acknowledgements() + survey.receipts() > 0;
    }

    /** A SHA-256 of what it encloses, which a new date in the envelope, other separators or line breaks do not change. */
    public String fingerprint() throws IOException {
        MessageDigest digest = Sha256.digest();
        try (SegmentScanner scanner = body.scan()) {
            while (scanner.next()) {
                if (!header.standard().isOuterEnvelope(scanner.tag())) {
                    scanner.buffer().digest(digest);
                }
            }
        }
        return Sha256.hex(digest);
    }

    public void forEach(ReadRules rules, InterchangeVisitor visitor) throws IOException {
        try (TransactionCursor cursor = transactions(rules)) {
            for (Transaction each = cursor.next(visitor); each != null; each = cursor.next(visitor)) {
                visitor.transaction(each);
            }
        }
    }

    public TransactionCursor transactions(ReadRules rules) throws IOException {
        String rejection = "";
        if (!errors().isEmpty()) {
            rejection = "Its interchange is rejected. " + EdiError.summary(errors());
        } else if (rules.allOrNothing()) {
            rejection = firstRejection(rules.definitions());
        }
        return new TransactionCursor(
                new EnvelopeWalker(body.scan(), header, rules.definitions()), header, body, survey, rejection);
    }

    private String firstRejection(Definitions definitions) throws IOException {
        String start = "Its interchange is accepted only as a whole, and ";
        if (!survey.badGroups().isEmpty()) {
            return start + "a group is rejected. "
                    + EdiError.summary(survey.badGroups().values().iterator().next());
        }
        try (TransactionCursor cursor = transactions(new ReadRules(definitions, false))) {
            for (Transaction each = cursor.next(); each != null; each = cursor.next()) {
                if (!each.accepted()) {
                    return start + "transaction " + EdiError.quote(each.controlNumber()) + " is rejected. "
                            + each.rejection();
                }
            }
        }
        return "";
    }
}
