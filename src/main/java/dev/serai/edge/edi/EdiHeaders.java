package dev.serai.edge.edi;

import dev.serai.channel.Headers;
import dev.serai.channel.StoredHeaders;
import dev.serai.channel.TravellingHeaders;
import dev.serai.channel.exchange.Attempt;
import dev.serai.content.TextClipper;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edi.document.EdiFormat;
import dev.serai.edi.read.Transaction;
import dev.serai.edi.syntax.EdiStandard;
import dev.serai.edi.syntax.GroupHeader;
import dev.serai.edi.syntax.InterchangeHeader;
import dev.serai.payload.PayloadType;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.camel.Exchange;

/** The headers of transactions and interchanges, besides those of {@link Headers}. All values are text. */
public final class EdiHeaders {
    /** The agreement, by its name in the settings. The send sink reads it when it has no agreement of its own. */
    public static final String AGREEMENT = "SeraiEdiAgreement";

    /** The kind of transaction, such as 850 or ORDERS. */
    public static final String TYPE = "SeraiEdiType";

    /** Its version, such as 004010 or D96A. */
    public static final String VERSION = "SeraiEdiVersion";

    /** The id of the interchange's sender. */
    public static final String SENDER = "SeraiEdiSender";

    /** The id of its receiver. */
    public static final String RECEIVER = "SeraiEdiReceiver";

    /** Whether it is marked as a test: true or false. */
    public static final String TEST = "SeraiEdiTest";

    /** The control number of the interchange. */
    public static final String INTERCHANGE = "SeraiEdiInterchange";

    /** The control number of the functional group, if there is one. */
    public static final String GROUP = "SeraiEdiGroup";

    /** The sender's id in the functional group. */
    public static final String GROUP_SENDER = "SeraiEdiGroupSender";

    /** The receiver's id in the functional group. */
    public static final String GROUP_RECEIVER = "SeraiEdiGroupReceiver";

    /** The control number of the transaction. */
    public static final String TRANSACTION = "SeraiEdiTransaction";

    /** On a dead letter: {@link #PART}, or the fingerprint of the held interchange that a replay lets through. */
    static final String REPLAY = "SeraiEdiReplay";

    /** One transaction in a copy of its envelope, whose interchange has been counted and answered. */
    static final String PART = "transaction";

    /** On the dead letter of an outgoing transaction: which batch or interchange it has left. */
    static final String LEFT = "SeraiEdiLeft";

    private static final int LONGEST_VALUE = 100;
    private static final List<String> OF_THE_BYTES =
            List.of(Headers.FILE_NAME, Headers.CONTENT_ID, Headers.CONTENT_ENCODING, Headers.TRANSFER_ENCODING);

    private EdiHeaders() {}

    /** What a message hands down to the documents that are made of it. */
    static Map<String, String> inherited(Exchange exchange) {
        Map<String, String> headers = TravellingHeaders.of(exchange);
        headers.keySet()
                .removeIf(name -> name.startsWith("SeraiEdi")
                        || name.startsWith(Headers.FACT_PREFIX)
                        || OF_THE_BYTES.contains(name));
        Optional.ofNullable(Attempt.of(exchange))
                .map(attempt -> attempt.stamps.headers().get(StoredHeaders.REACTION))
                .ifPresent(reaction -> headers.put(StoredHeaders.REACTION, reaction));
        return headers;
    }

    /** The headers of a message that say whose it is, and no more. */
    static Map<String, String> identity(Map<String, String> headers) {
        Map<String, String> kept = new HashMap<>(headers);
        Set<String> names = Set.of(
                Headers.MESSAGE_ID,
                Headers.DOCUMENT_ID,
                Headers.CORRELATION_ID,
                Headers.TRACEPARENT,
                Headers.TRACESTATE,
                StoredHeaders.REACTION);
        kept.keySet().removeIf(name -> !names.contains(name) && !name.startsWith(Headers.TRACK_PREFIX));
        return kept;
    }

    static void agreement(Map<String, String> headers, Agreement agreement) {
        track(headers, AGREEMENT, "ediAgreement", agreement.name());
    }

    static void interchange(Map<String, String> headers, InterchangeHeader envelope) {
        put(headers, SENDER, envelope.sender().id());
        put(headers, RECEIVER, envelope.receiver().id());
        put(headers, TEST, Boolean.toString(envelope.test()));
        track(headers, INTERCHANGE, "ediInterchange", envelope.controlNumber());
    }

    static void transaction(Map<String, String> headers, Transaction transaction) {
        track(headers, TYPE, "ediType", transaction.type());
        put(headers, VERSION, transaction.version());
        track(headers, TRANSACTION, "ediTransaction", transaction.controlNumber());
        GroupHeader group = transaction.group();
        if (group != null) {
            put(headers, GROUP, group.controlNumber());
            put(headers, GROUP_SENDER, group.sender().id());
            put(headers, GROUP_RECEIVER, group.receiver().id());
        }
    }

    /** Describes an interchange of ours. */
    static void outgoing(Map<String, String> headers, Agreement agreement, String type, long number) {
        boolean x12 = agreement.parties().standard() == EdiStandard.X12;
        String written = String.format(Locale.ROOT, x12 ? "%09d" : "%d", number);
        agreement(headers, agreement);
        track(headers, TYPE, "ediType", type);
        track(headers, INTERCHANGE, "ediInterchange", written);
        put(headers, SENDER, agreement.parties().us().id());
        put(headers, RECEIVER, agreement.parties().partner().id());
        put(headers, TEST, Boolean.toString(agreement.test()));
        headers.put(Headers.CONTENT_TYPE, agreement.sending().contentType());
        headers.put(Headers.PAYLOAD_TYPE, (x12 ? PayloadType.X12 : PayloadType.EDIFACT).label());
        headers.put(Headers.FILE_NAME, agreement.name() + "-" + written + ".edi");
    }

    static void format(Map<String, String> headers, EdiFormat format) {
        PayloadType type = format == EdiFormat.JSON ? PayloadType.JSON : PayloadType.XML;
        headers.put(Headers.CONTENT_TYPE, type.mediaType().toString());
        headers.put(Headers.PAYLOAD_TYPE, type.label());
    }

    /** A header's value, or the empty text. */
    static String text(Exchange exchange, String name) {
        return Objects.toString(exchange.getMessage().getHeader(name), "");
    }

    /** A partner's text as one short line. */
    static String brief(String text) {
        String cut = TextClipper.cut(text, LONGEST_VALUE);
        return cut.chars().anyMatch(Character::isISOControl) ? cut.replaceAll("\\p{Cc}", "?") : cut;
    }

    private static void track(Map<String, String> headers, String name, String tracked, String value) {
        put(headers, name, value);
        put(headers, Headers.TRACK_PREFIX + tracked, value);
    }

    private static void put(Map<String, String> headers, String name, String value) {
        if (!value.isEmpty()) {
            headers.put(name, brief(value));
        }
    }
}
