package dev.serai.channel;

/**
 * The Camel headers that Serai sets or reads. All values are text. They travel through channels with the headers that a
 * route adds, unless their description says otherwise.
 */
public final class Headers {
    /** The id that the sender was given; shared by all documents of one message. The first channel sets it. */
    public static final String MESSAGE_ID = "SeraiMessageId";

    /** Tells one document from every other, the same on every attempt; sinks send it as the idempotency key. */
    public static final String DOCUMENT_ID = "SeraiDocumentId";

    /** The sender's correlation id, else the message id. */
    public static final String CORRELATION_ID = "SeraiCorrelationId";

    /** Where the message came from, for people: {@code http /messages}, {@code as2 acme}. */
    public static final String SOURCE = "SeraiSource";

    /** The media type with its parameters: as declared at first, and as detected after unwrapping. */
    public static final String CONTENT_TYPE = "Content-Type";

    /** A compression that the sender declared, such as {@code gzip}; unwrapping removes it. */
    public static final String CONTENT_ENCODING = "SeraiContentEncoding";

    /** A transfer encoding that the sender declared, such as {@code base64}; unwrapping removes it. */
    public static final String TRANSFER_ENCODING = "SeraiTransferEncoding";

    /** The name that the sender gave the document. Never a safe path. */
    public static final String FILE_NAME = "SeraiFileName";

    /** The MIME Content-ID of the document. */
    public static final String CONTENT_ID = "SeraiContentId";

    /** One of json, xml, x12, edifact, csv, form, text and binary. */
    public static final String PAYLOAD_TYPE = "SeraiPayloadType";

    /** The layers that were peeled, outermost first, joined by commas. */
    public static final String LAYERS = "SeraiLayers";

    /** Starts the name of a fact that detection found in the document: {@code SeraiFact.xmlRoot}. */
    public static final String FACT_PREFIX = "SeraiFact.";

    /** Starts the name of something that a wrapper or a source said about the document: {@code SeraiMeta.subject}. */
    public static final String META_PREFIX = "SeraiMeta.";

    /** Starts the name of a property that history keeps and can be searched by: {@code SeraiTrack.orderNumber}. */
    public static final String TRACK_PREFIX = "SeraiTrack.";

    /** The W3C trace context. */
    public static final String TRACEPARENT = "traceparent";

    /** The W3C trace state. */
    public static final String TRACESTATE = "tracestate";

    /**
     * Set by a source before the first channel. Messages with the same key get the same message id, and only the first
     * is stored. It does not travel.
     */
    public static final String DUPLICATE_KEY = "SeraiDuplicateKey";

    /** Set by a channel after a send: {@code true} when the broker said that it had the message already. */
    public static final String DUPLICATE = "SeraiDuplicate";

    /** Messages with the same key keep their order in a channel that is set to be ordered. */
    public static final String ORDER_KEY = "SeraiOrderKey";

    /** Set by a route: which batch or join a document belongs to. The batch or the joined document has it too. */
    public static final String GROUP = "SeraiGroup";

    /** On a batch or a joined document: the number of its members. */
    public static final String GROUP_SIZE = "SeraiGroupSize";

    /** On a batch or a joined document: {@code size}, {@code bytes}, {@code parts}, {@code timeout}, {@code released} or {@code cancelled}. */
    public static final String GROUP_COMPLETED_BY = "SeraiGroupCompletedBy";

    /** On a join that is not whole: the parts that did not come, joined by commas. */
    public static final String MISSING_PARTS = "SeraiMissingParts";

    /** From a schedule: the time that was due, in ISO 8601 with the offset of the schedule's zone. */
    public static final String SCHEDULED_TIME = "SeraiScheduledTime";
    /** From a schedule: the date of that time in the schedule's zone, such as {@code 2026-03-29}. */
    public static final String SCHEDULED_DATE = "SeraiScheduledDate";
    /** From a schedule: that time in UTC and fit for a file name, such as {@code 20260329T010000Z}. */
    public static final String SCHEDULED_STAMP = "SeraiScheduledStamp";
    /** From the SQL Kamelets: how many rows were read or changed. */
    public static final String ROW_COUNT = "SeraiRowCount";
    /** In a route that an action is bound to: the name of the workflow. */
    public static final String CALLING_WORKFLOW = "SeraiCallingWorkflow";

    /** In a route that an action is bound to: the name of the action. */
    public static final String CALLING_ACTION = "SeraiCallingAction";

    /** Delays the next send to a channel: a duration or an ISO 8601 instant. It does not travel. */
    public static final String DELAY = "SeraiDelay";

    /** The channel that handed the message to this route, or that a dead letter failed in. */
    public static final String CHANNEL = "SeraiChannel";

    /** The number of this attempt in this channel, from 1. On a dead letter, the attempts that were made. */
    public static final String ATTEMPT = "SeraiAttempt";

    /** Why a document cannot be delivered: set on a dead letter, and on a bad part of a good message. */
    public static final String FAULT_REASON = "SeraiFaultReason";

    /** The explanation that goes with {@link #FAULT_REASON}. */
    public static final String FAULT_DETAIL = "SeraiFaultDetail";

    /** In the dead-letter route: the route and the step that failed, with file and line, where a step did. */
    public static final String FAULT_PLACE = "SeraiFaultPlace";

    /** The id of a dead letter, once it is in the ledger. */
    public static final String DEAD_LETTER_ID = "SeraiDeadLetterId";

    private Headers() {}
}
