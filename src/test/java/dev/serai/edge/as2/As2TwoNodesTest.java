package dev.serai.edge.as2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.as2.message.InboundMessage;
import dev.serai.as2.message.InboundReader;
import dev.serai.content.Spool;
import dev.serai.testing.Postgres;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Party;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two gateways that share nothing but a PostgreSQL ledger. */
class As2TwoNodesTest {
    private static final byte[] ORDER = "{\"order\": 1}".getBytes(UTF_8);

    @TempDir
    Path folder;

    @Test
    void eitherNodeMatchesAnMdnAndRecognisesARepeat() throws Exception {
        Party us = Party.rsa(folder, "main", "MAIN");
        Party them = Party.rsa(folder, "acme", "ACME");
        try (Postgres postgres = new Postgres();
                Receiver partner = new Receiver();
                TestGateway first = new TestGateway(folder.resolve("first"));
                TestGateway second = new TestGateway(folder.resolve("second"))) {
            Map<String, String> ledger = postgres.newLedger();
            for (TestGateway node : List.of(first, second)) {
                ledger.forEach((key, value) -> node.set(key + "=" + value));
                node.set(us.asStation("url=" + second.url("/as2")));
                node.set(them.asPartner("url=" + partner.url(), "mdn=async"));
                node.routes(Stations.sendingTo("acme"), "as2").start();
            }

            String id = Stations.send(first, "acme", ORDER, "order.json");
            Receiver.Request request = partner.awaitAccepted(1).get(0);
            InboundReader theirs =
                    new InboundReader(Party.parties(them.asStation(), us.asPartner()), 1 << 20, Clock.systemUTC());
            var document = (InboundMessage.Document)
                    theirs.read(As2Message.of(request.headers(), request.body()).entity(), new Spool(folder));
            As2Message.of(document.answer().orElseThrow().positive(document.mic(), false, Instant.now()))
                    .post(second.url("/as2"));
            Stations.awaitConfirmed(first, "acme", id);

            As2Message message = As2Message.signedAndEncrypted(ORDER, "application/json", them, us);
            assertThat(message.post(first.url("/as2")).body()).asString().contains("received and stored");
            assertThat(message.post(second.url("/as2")).body())
                    .asString()
                    .contains("; processed\r\n", "not delivered again");
        }
    }
}
