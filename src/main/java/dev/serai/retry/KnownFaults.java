package dev.serai.retry;

import static java.util.Map.entry;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Exceptions whose class says enough. They are known by name, so that none of their libraries has to be loaded. */
final class KnownFaults {
    private static final Map<String, String> PARTS = Map.of(
            "dev.serai.broker.BrokerException",
            "broker-unavailable",
            "dev.serai.claim.blob.BlobOutageException",
            "payload-store-unavailable",
            "dev.serai.ledger.LedgerException",
            "ledger-unavailable");

    private static final Map<String, String> TRANSIENT = Map.ofEntries(
            entry("java.net.ConnectException", "connection-failed"),
            entry("java.net.NoRouteToHostException", "connection-failed"),
            entry("java.net.UnknownHostException", "unknown-host"),
            entry("java.net.SocketException", "connection-lost"),
            entry("org.apache.hc.core5.http.NoHttpResponseException", "connection-lost"),
            entry("io.vertx.core.http.HttpClosedException", "connection-lost"),
            entry("java.net.SocketTimeoutException", "timeout"),
            entry("java.net.http.HttpTimeoutException", "timeout"),
            entry("java.util.concurrent.TimeoutException", "timeout"),
            entry("org.apache.camel.ExchangeTimedOutException", "timeout"),
            entry("javax.net.ssl.SSLException", "tls-error"),
            entry("java.lang.OutOfMemoryError", "out-of-memory"),
            entry("java.lang.InterruptedException", "interrupted"),
            entry("java.io.IOException", "io-error"));

    private static final Map<String, String> PERMANENT = Map.ofEntries(
            entry("com.fasterxml.jackson.core.JsonParseException", "malformed-json"),
            entry("com.fasterxml.jackson.core.JsonProcessingException", "invalid-content"),
            entry("com.jayway.jsonpath.InvalidJsonException", "malformed-json"),
            entry("com.jayway.jsonpath.PathNotFoundException", "invalid-content"),
            entry("org.xml.sax.SAXParseException", "malformed-xml"),
            entry("javax.xml.stream.XMLStreamException", "malformed-xml"),
            entry("jakarta.xml.bind.UnmarshalException", "invalid-content"),
            entry("java.io.CharConversionException", "malformed-text"),
            entry("java.nio.charset.CharacterCodingException", "malformed-text"),
            entry("java.util.zip.ZipException", "malformed-archive"),
            entry("org.apache.camel.ValidationException", "validation-failed"),
            entry("org.apache.camel.TypeConversionException", "conversion-failed"),
            entry("org.apache.camel.NoTypeConversionAvailableException", "conversion-failed"),
            entry("org.apache.camel.InvalidPayloadException", "conversion-failed"));

    /** An outage of Serai's own broker, store or ledger is never the message's fault, whatever lies beneath it. */
    static final FaultClassifier OWN_PARTS =
            failure -> reason(PARTS, failure).map(reason -> Fault.temporary(reason, FaultDetails.of(failure)));

    static final FaultClassifier CONTENT =
            failure -> reason(PERMANENT, failure).map(reason -> Fault.permanent(reason, FaultDetails.of(failure)));

    /** Several parse errors extend {@code IOException}, and are not about I/O. */
    static final FaultClassifier INPUT_OUTPUT = failure -> reason(TRANSIENT, failure)
            .filter(reason -> reason(PERMANENT, failure).isEmpty())
            .map(reason -> Fault.temporary(reason, FaultDetails.of(failure)));

    private KnownFaults() {}

    /** The names of an exception's class and its superclasses, the most specific first. */
    static Stream<String> lineage(Throwable failure) {
        return Stream.<Class<?>>iterate(failure.getClass(), Objects::nonNull, Class::getSuperclass)
                .map(Class::getName);
    }

    private static Optional<String> reason(Map<String, String> reasons, Throwable failure) {
        return lineage(failure).map(reasons::get).filter(Objects::nonNull).findFirst();
    }
}
