package dev.serai.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.UserShell;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Party;
import dev.serai.testing.servicebus.EntityOptions;
import dev.serai.testing.servicebus.ServiceBusServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.apache.qpid.proton.message.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class B2bExampleIT {
    private static final String QUEUE = "purchase-orders";

    @Test
    void validOrdersReachServiceBusAsJsonByEitherWayAndAnInvalidOneDoesNot(@TempDir Path keys) throws IOException {
        Party we = Party.rsa(keys, "main", "SELLER");
        Party partner = Party.rsa(keys, "acme", "ACME");
        try (ServiceBusServer bus = ServiceBusServer.start().queue(QUEUE, EntityOptions.AZURE_DEFAULTS);
                UserShell example = Distribution.example(
                        "b2b", Map.of("SERAI_SERVICEBUS_CONNECTION_STRING", bus.connectionString()))) {
            Files.write(example.file("application.properties"), List.of(we.asStation()), StandardOpenOption.APPEND);
            Files.write(
                    example.file("application.properties"), List.of(partner.asPartner()), StandardOpenOption.APPEND);
            example.follow();

            Message first = await().until(() -> bus.messages(QUEUE), all -> !all.isEmpty())
                    .get(0);
            assertThat(Files.readString(example.file("README.md"))).contains("```json\n" + text(first) + "\n```");
            assertThat(first.getContentType()).isEqualTo("application/json");
            assertThat(first.getSubject()).isEqualTo("purchase-order");
            assertThat(example.files("rosettanet-headers")).hasSize(3);

            String corrected =
                    Files.readString(example.file("samples/invalid.xml")).replace("many", "7");
            As2Message order = As2Message.signedAndEncrypted(corrected.getBytes(UTF_8), "application/xml", partner, we);
            assertThat(order.post(example.url("/as2")).disposition()).isEqualTo("processed");
            Message second = await().until(() -> bus.messages(QUEUE), all -> all.size() == 2)
                    .get(1);
            assertThat(text(second)).contains("\"Number\":\"PO-4712\"", "\"Quantity\":\"7\"");
            assertThat(second.getCorrelationId()).isEqualTo(order.id());
            assertThat(example.awaitDeadLetters(1).at("/0/detail").asText()).contains("Quantity");
        }
    }

    private static String text(Message message) {
        return new String(ServiceBusServer.body(message), UTF_8);
    }
}
