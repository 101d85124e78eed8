package dev.serai.as2.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.as2.As2Exception;
import dev.serai.as2.Mic;
import dev.serai.content.Spool;
import dev.serai.testing.Outside;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Messages and MDNs that other vendors' programs wrote. */
class VendorSamplesTest {
    /** Before any of their certificates ended. */
    private static final Clock THEN = Clock.fixed(Instant.parse("2014-06-01T00:00:00Z"), ZoneOffset.UTC);

    @TempDir
    static Path folder;

    @TestFactory
    List<DynamicTest> eachIsReadAsExpectedAndNoneVerifiesOnceChanged() throws IOException {
        Party us = Party.rsa(folder, "main", "MAIN");
        List<DynamicTest> tests = new ArrayList<>();
        for (JsonNode sample : new ObjectMapper()
                .readTree(Outside.shared("samples/expected.json").toFile())
                .get("files")) {
            if (sample.has("as2")) {
                tests.add(DynamicTest.dynamicTest(sample.get("file").asText(), () -> check(sample, us)));
            }
        }
        assertThat(tests).hasSizeGreaterThan(10);
        return tests;
    }

    private static void check(JsonNode sample, Party us) throws Exception {
        JsonNode as2 = sample.get("as2");
        boolean signed = as2.get("signed").asBoolean();
        Party vendor = new Party(
                "vendor",
                "VENDOR",
                null,
                signed
                        ? Outside.shared(
                                "samples/" + as2.get("signer_certificate").asText())
                        : us.certificate());
        InboundReader inbound = new InboundReader(
                Party.parties(us.asStation(), vendor.asPartner("require-encryption=false", "mdn-signed=" + signed)),
                1 << 20,
                THEN);
        As2Message message = repaired(sample).with("AS2-From", "VENDOR").with("AS2-To", "MAIN");

        InboundMessage arrival = inbound.read(message.entity(), new Spool(folder));

        assertThat(arrival).isNotInstanceOf(InboundMessage.Refused.class);
        if (as2.has("mdn")) {
            JsonNode expected = as2.get("mdn");
            Mdn mdn = ((InboundMessage.Receipt) arrival).mdn();
            String mic = expected.get("Received-Content-MIC").asText("");
            assertThat(mdn.signed()).isEqualTo(signed);
            assertThat(mdn.originalMessageId())
                    .isEqualTo(expected.get("Original-Message-ID").asText());
            assertThat(mdn.disposition()).isEqualTo(expected.get("Disposition").asText());
            assertThat(mdn.mic().map(Mic::value).orElse("")).isEqualTo(mic.replaceAll(",.*", ""));
            assertThat(mdn.objection(mdn.mic().stream().toList()).isEmpty())
                    .isEqualTo(expected.get("Disposition").asText().endsWith("processed"));
        } else {
            InboundMessage.Document document = (InboundMessage.Document) arrival;
            JsonNode part =
                    (as2.has("decompressed_parts") ? as2.get("decompressed_parts") : sample.get("parts")).get(0);
            assertThat(document.mic()).hasToString(as2.get("computed_mic").asText());
            assertThat(document.body().sha256()).isEqualTo(part.get("sha256").asText());
            assertThat(document.fileName()).contains(part.get("filename").asText());
        }
        if (signed) {
            byte[] changed = new String(message.body(), ISO_8859_1)
                    .replaceFirst("Content-Type", "Content-type")
                    .getBytes(ISO_8859_1);
            InboundMessage.Refused refused = (InboundMessage.Refused)
                    inbound.read(message.withBody(changed).entity(), new Spool(folder));
            assertThat(refused.refusal().reason()).isEqualTo(As2Exception.Reason.INTEGRITY_CHECK_FAILED);
        }
    }

    /** Undoes what version control did to the line ends of some samples. */
    private static As2Message repaired(JsonNode sample) throws IOException {
        String text = Files.readString(
                        Outside.shared("samples/" + sample.get("file").asText()), ISO_8859_1)
                .substring(sample.get("skip_bytes").asInt());
        String repair = sample.get("as2").path("line_end_repair").asText();
        if (repair.equals("all_lf_to_crlf")) {
            text = text.replace("\n", "\r\n");
        } else if (repair.equals("part_headers_lf_to_crlf")) {
            int start = text.indexOf('\n', text.indexOf("\n--") + 1) + 1;
            int end = text.indexOf("\n\n", start) + 2;
            text = text.substring(0, start) + text.substring(start, end).replace("\n", "\r\n") + text.substring(end);
        }
        return As2Message.split(text.getBytes(ISO_8859_1));
    }
}
