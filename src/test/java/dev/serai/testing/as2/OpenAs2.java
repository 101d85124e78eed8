package dev.serai.testing.as2;

import dev.serai.testing.Outside;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A real OpenAS2 server on loopback: {@code new OpenAs2(folder, itself, serai).identity("ID", url).start()}. */
public final class OpenAs2 implements AutoCloseable {
    private static final String CONFIG = """
            <openas2>
              <properties log_date_format="HH:mm:ss.SSS" as2_message_id_format="$rand.UUID$@openas2"/>
              <loggers><logger classname="org.openas2.logging.ConsoleLogger" enabled="true"/></loggers>
              <certificates classname="org.openas2.cert.PKCS12CertificateFactory" filename="%home%/keys.p12" password="PASSWORD" interval="300"/>
              <processor classname="org.openas2.processor.DefaultProcessor" pendingMDN="%home%/pending" pendingMDNinfo="%home%/pending-info">
                <module classname="org.openas2.processor.sender.AS2SenderModule" retries="0"/>
                <module classname="org.openas2.processor.sender.MDNSenderModule" retries="0"/>
                <module classname="org.openas2.processor.storage.MessageFileModule" protocol="as2" tempdir="%home%/temp"
                    filename="%home%/inbox/$msg.receiver.as2_id$/$msg.content-disposition.filename$-$msg.headers.message-id$"/>
                <module classname="org.openas2.processor.storage.MDNFileModule" protocol="as2" tempdir="%home%/temp"
                    filename="%home%/mdn/$mdn.msg.headers.message-id$"/>
                <module classname="org.openas2.processor.receiver.AS2ReceiverModule" address="127.0.0.1" port="MESSAGE_PORT"
                    errordir="%home%/error" errorformat="sender.as2_id, receiver.as2_id, headers.message-id"/>
                <module classname="org.openas2.processor.receiver.AS2MDNReceiverModule" address="127.0.0.1" port="MDN_PORT"/>
                OUTBOXES
              </processor>
              <partnerships classname="org.openas2.partner.XMLPartnershipFactory" filename="%home%/partnerships.xml" interval="300"/>
            </openas2>
            """;
    private static final String OUTBOX = """
            <module classname="org.openas2.processor.receiver.AS2DirectoryPollingModule" interval="1" sendfilename="true"
                outboxdir="%home%/outbox/OWN" errordir="%home%/failed/OWN" sentdir="%home%/sent/OWN"
                defaults="sender.as2_id=OWN, receiver.as2_id=OTHER" mimetype="application/octet-stream"/>
            """;

    private final Path folder;
    private final Party itself;
    private final Party other;
    private final int port = Outside.freePort();
    private final int mdnPort = IntStream.generate(Outside::freePort)
            .filter(free -> free != port)
            .findFirst()
            .orElseThrow();
    private final StringBuilder partners = new StringBuilder();
    private final StringBuilder partnerships = new StringBuilder();
    private final StringBuilder outboxes = new StringBuilder();
    private List<String> options = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    private PeerProcess process;

    /** Its key is that of {@code itself}, and it trades with {@code other} alone. */
    public OpenAs2(Path folder, Party itself, Party other) {
        this.folder = folder.toAbsolutePath();
        this.itself = itself;
        this.other = other;
        partners.append(partner(other.id(), other.name()));
    }

    /** Adds an AS2 name that it receives as, and sends as with these partnership attributes, each {@code name=value}. */
    public OpenAs2 identity(String id, URI otherUrl, String... attributes) {
        Map<String, String> all = new LinkedHashMap<>(Map.of(
                "protocol",
                "as2",
                "subject",
                "From OpenAS2",
                "as2_url",
                otherUrl.toString(),
                "as2_mdn_to",
                "edi@example.org",
                "content_transfer_encoding",
                "binary",
                "encrypt",
                "AES256",
                "sign",
                "SHA-256"));
        Stream.of(attributes).map(attribute -> attribute.split("=", 2)).forEach(pair -> all.put(pair[0], pair[1]));
        all.put(
                "as2_mdn_options",
                "signed-receipt-protocol=optional, pkcs7-signature; signed-receipt-micalg=optional, "
                        + all.get("sign"));
        String written = all.entrySet().stream()
                .map(entry -> "<attribute name=\"%s\" value=\"%s\"/>".formatted(entry.getKey(), entry.getValue()))
                .collect(Collectors.joining());
        String partnership =
                "<partnership name=\"%1$s-%2$s\"><sender name=\"%1$s\"/><receiver name=\"%2$s\"/>%3$s</partnership>";
        partners.append(partner(id, itself.name()));
        partnerships.append(partnership.formatted(id, other.id(), written));
        partnerships.append(partnership.formatted(other.id(), id, "<attribute name=\"protocol\" value=\"as2\"/>"));
        outboxes.append(OUTBOX.replace("OTHER", other.id()).replace("OWN", id));
        return this;
    }

    /** Replaces the JVM options, which by default favour a quick start over speed. */
    public OpenAs2 jvm(String... given) {
        options = List.of(given);
        return this;
    }

    public OpenAs2 start() throws IOException, GeneralSecurityException {
        Files.createDirectories(folder);
        itself.keyStore(folder.resolve("keys.p12"), other);
        Files.writeString(
                folder.resolve("partnerships.xml"), "<partnerships>" + partners + partnerships + "</partnerships>");
        Path config = Files.writeString(
                folder.resolve("config.xml"),
                CONFIG.replace("PASSWORD", Party.STORE_PASSWORD)
                        .replace("MESSAGE_PORT", "" + port)
                        .replace("MDN_PORT", "" + mdnPort)
                        .replace("OUTBOXES", outboxes));
        List<String> arguments = new ArrayList<>(options);
        arguments.addAll(List.of(
                "-Dorg.apache.commons.logging.Log=org.openas2.logging.Log",
                "org.openas2.app.OpenAS2Server",
                config.toString()));
        process = new PeerProcess("openas2", folder, arguments);
        process.awaitOutput("OpenAS2 Server v\\S+ started");
        return this;
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + port + "/");
    }

    /** Where it takes asynchronous MDNs. */
    public URI mdnUrl() {
        return URI.create("http://127.0.0.1:" + mdnPort + "/");
    }

    /** Puts a file in the outbox of an identity. */
    public void send(String id, String fileName, byte[] bytes) throws IOException {
        Files.move(
                Files.write(folder.resolve(fileName), bytes),
                Files.createDirectories(folder.resolve("outbox").resolve(id)).resolve(fileName));
    }

    /** The files that it has sent and whose MDN it has accepted, MIC and signature included. */
    public List<Path> confirmed(String id) {
        return files("sent", id);
    }

    public List<Path> received(String id) {
        return files("inbox", id);
    }

    public long pid() {
        return process.pid();
    }

    public String log() {
        return process.log();
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
    }

    private List<Path> files(String kind, String id) {
        return Stream.of(Objects.requireNonNullElse(
                        folder.resolve(kind).resolve(id).toFile().listFiles(), new File[0]))
                .map(File::toPath)
                .toList();
    }

    private static String partner(String id, String alias) {
        return "<partner name=\"%1$s\" as2_id=\"%1$s\" x509_alias=\"%2$s\" email=\"edi@example.org\"/>"
                .formatted(id, alias);
    }
}
