package dev.serai.edge.edi;

import static dev.serai.edge.edi.X12Samples.numberOf;
import static dev.serai.edge.edi.X12Samples.orders;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.edi.agreement.AgreementDirectory;
import dev.serai.edge.edi.state.ReceivedInterchange;
import dev.serai.edge.edi.state.ReceivedLog;
import dev.serai.edi.read.EdiReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EdiReceiveTest extends EdiFixture {
    @Override
    void configure() {
        Stream.of(
                        "plain",
                        "bad",
                        "repeat",
                        "reuse",
                        "fix",
                        "envelope",
                        "many",
                        "first",
                        "second",
                        "open",
                        "resume",
                        "usage",
                        "live",
                        "same",
                        "copy",
                        "copied",
                        "verdict")
                .forEach(this::agree);
        agree("whole", "all-or-nothing=true");
        agree("trial", "partner-id=usage", "usage=test", "receive-channel=test-transactions", "format=xml");
        agree("van", "sources=as2 van");
        agree("loose", "duplicate-window=0", "functional-ack=never");
        agree("eu", "standard=edifact", "functional-ack=requested");
    }

    @Test
    void eachTransactionIsADocumentAndTheInterchangeIsAcknowledged() {
        String id = post("/edi", orders("plain", 7, "PO-1", "PO-2"));

        assertThat(in("transactions", "plain")).extracting(Output::id).containsExactlyInAnyOrder(id + "-0", id + "-1");
        Output second = in("transactions", "plain").stream()
                .filter(one -> one.id().endsWith("-1"))
                .findFirst()
                .orElseThrow();
        assertThat(second.text()).contains("\"BEG03\":\"PO-2\"");
        assertThat(second.headers())
                .containsAllEntriesOf(Map.of(
                        EdiHeaders.TYPE,
                        "850",
                        EdiHeaders.VERSION,
                        "004010",
                        EdiHeaders.INTERCHANGE,
                        "000000007",
                        EdiHeaders.TRANSACTION,
                        "0002",
                        EdiHeaders.GROUP_SENDER,
                        "THEIRS",
                        EdiHeaders.TEST,
                        "false",
                        Headers.PAYLOAD_TYPE,
                        "json",
                        Headers.MESSAGE_ID,
                        id));
        assertThat(sentTo("plain"))
                .singleElement()
                .asString()
                .contains("*000000001*", "GS*FA*OURS*THEIRS*", "AK1*PO*7~", "AK9*A*2*2*2~");
        assertThat(gateway.admin("/api/messages?tracked.ediAgreement=plain")
                        .at("/items/0/id")
                        .asText())
                .isEqualTo(id);
        assertThat(page("plain").at("/received/0").toString())
                .contains("\"state\":\"accepted\"", "\"transactions\":2", id);
        assertThat(page("plain").at("/sent/0/type").asText()).isEqualTo("997");
    }

    /** A route that is retried after its receive sink stores such a copy, with the same document id. */
    @Test
    void aSecondCopyOfOneDocumentEarnsNoSecondAcknowledgement() {
        post("/one-id", orders("copy", 7, "PO-1"));
        post("/one-id", orders("copy", 7, "PO-1"));

        assertThat(sentTo("copy").stream().distinct()).hasSize(1);
    }

    @Test
    void aSecondCopyOfARefusedInterchangeIsNoSecondLetter() {
        String broken = orders("copied", 5, "PO-1").replace("IEA*1*000000005", "IEA*1*000000006");
        post("/one-message", broken, "partner", "copied");
        String id = post("/one-message", broken, "partner", "copied");

        replay(letter(id, "edi-bad-envelope"));

        letter(id, "edi-bad-envelope");
        assertThat(sentTo("copied")).extracting(X12Samples::numberOf).containsExactly(1L, 2L);
    }

    @Test
    void aCopyThatEarnsAnotherVerdictIsAcknowledgedUnderAnotherNumberAndKey() {
        String interchange = orders("verdict", 1, "PO-1", "BAD-2");
        post("/one-message", interchange, "partner", "verdict");
        gateway.close();
        agree("verdict", "all-or-nothing=true");
        gateway.start();
        post("/one-message", interchange, "partner", "verdict");
        post("/one-message", interchange, "partner", "verdict");

        assertThat(sentTo("verdict")).extracting(X12Samples::numberOf).containsExactly(1L, 2L);
        assertThat(in("out", "verdict")).extracting(Output::id).doesNotHaveDuplicates();
    }

    @Test
    void aBadTransactionFailsAloneAndItsReplayIsNotAcknowledgedAgain() {
        String id = post("/edi", orders("bad", 1, "PO-1", "BAD-2", "PO-3"));

        JsonNode letter = letter(id, "edi-invalid");
        assertThat(letter.get("detail").asText()).contains("850 with the control number 0002", "9");
        assertThat(in("transactions", "bad")).hasSize(2);
        assertThat(body(letter)).startsWith("ISA").contains("BAD-2").doesNotContain("PO-1", "PO-3");

        replay(letter);
        letter = letter(id, "edi-invalid");
        edit(letter, body(letter).replace("SE*9*", "SE*3*"));

        assertThat(in("transactions", "bad"))
                .hasSize(3)
                .last()
                .extracting(Output::text)
                .asString()
                .contains("BAD-2");
        assertThat(sentTo("bad")).singleElement().asString().contains("AK9*P*3*3*2");
    }

    @Test
    void allOrNothingDeliversNothingAndLeavesTheNumberFree() {
        String id = post("/edi", orders("whole", 1, "PO-1", "BAD-2"));

        assertThat(letter(id, "edi-invalid").get("detail").asText()).contains("as a whole", "0002");
        assertThat(in("transactions", "whole")).isEmpty();
        assertThat(sentTo("whole")).singleElement().asString().contains("AK9*R*2*2*0");

        post("/edi", orders("whole", 1, "PO-1", "PO-2"));
        assertThat(in("transactions", "whole")).hasSize(2);
    }

    @Test
    void aRepeatIsAcknowledgedAndNotDelivered() {
        post("/edi", orders("repeat", 5, "PO-1"));
        String again = post(
                "/edi", orders("repeat", 5, "PO-1").replace("*0930*", "*1145*").replace("~", "~\r\n"));

        assertThat(in("transactions", "repeat")).hasSize(1);
        assertThat(sentTo("repeat"))
                .allMatch(ack -> ack.contains("AK9*A*"))
                .extracting(X12Samples::numberOf)
                .containsExactly(1L, 2L);
        assertThat(gateway.admin("/api/messages/" + again).toString()).contains("edi-repeated");
        assertThat(page("repeat").at("/received/0/repeatedAt").isTextual()).isTrue();
    }

    @Test
    void otherContentUnderAnOldNumberIsHeldUntilAPersonReplaysIt() {
        post("/edi", orders("reuse", 5, "PO-1"));
        String id = post("/edi", orders("reuse", 5, "PO-2"));

        JsonNode held = letter(id, "edi-control-number-reused");
        assertThat(in("transactions", "reuse")).hasSize(1);
        assertThat(sentTo("reuse")).hasSize(1);

        replay(held);
        String third = post("/edi", orders("reuse", 5, "PO-2"));

        assertThat(in("transactions", "reuse")).hasSize(2);
        assertThat(sentTo("reuse")).hasSize(3);
        letters(third, 0);
    }

    @Test
    void aRepeatWithAMendedTrailerDeliversWhatWasRejected() {
        String id = post("/edi", orders("fix", 5, "PO-1").replace("GE*1*", "GE*2*"));
        JsonNode letter = letter(id, "edi-invalid");
        assertThat(in("transactions", "fix")).isEmpty();

        post("/edi", orders("fix", 5, "PO-1"));
        replay(letter);

        assertThat(in("transactions", "fix")).extracting(Output::id).containsExactly(id + "-0");
    }

    @Test
    void aRouteThatGivesTwoInterchangesOneIdLosesNoTransaction() {
        post("/one-id", orders("same", 1, "PO-1"));
        post("/one-id", orders("same", 2, "PO-2"));

        assertThat(in("transactions", "same")).hasSize(2);
    }

    @Test
    void aBrokenEnvelopeIsOneDeadLetterAndARejectingTa1() {
        String id = post("/edi", orders("envelope", 5, "PO-1", "PO-2").replace("IEA*1*000000005", "IEA*1*000000006"));

        letter(id, "edi-bad-envelope");
        assertThat(in("transactions", "envelope")).isEmpty();
        assertThat(sentTo("envelope")).singleElement().asString().contains("TA1*000000005*260301*0930*R*001");
    }

    @Test
    void anUnknownPartnerFailsAloneInAFileOfSeveralInterchanges() {
        String id =
                post("/edi", orders("first", 1, "PO-1") + orders("nobody", 1, "PO-2") + orders("second", 1, "PO-3"));

        JsonNode letter = letter(id, "edi-unknown-partner");
        assertThat(letter.get("detail").asText()).contains("'ZZ:nobody' to 'ZZ:US'");
        assertThat(body(letter)).isEqualTo(orders("nobody", 1, "PO-2"));
        assertThat(in("transactions", "first")).extracting(Output::id).containsExactly(id + "-0");
        assertThat(in("transactions", "second")).extracting(Output::id).containsExactly(id + "-i2-0");
    }

    @Test
    void whatIsNoEdiIsADeadLetter() {
        letter(post("/edi", "{\"order\":1}"), "edi-unreadable");
    }

    @Test
    void onlyTheAgreedSourceMaySpeakForAPartner() {
        letter(post("/as2-stand-in", orders("van", 1, "PO-1"), "partner", "vandal"), "edi-wrong-source");
        letter(
                post("/edi", orders("van", 1, "PO-1"), "as2Partner", "van", "SeraiSource", "as2 van"),
                "edi-wrong-source");
        letter(post("/as2-stand-in", orders("open", 1, "PO-1"), "partner", "van"), "edi-wrong-source");
        assertThat(sentTo("van")).isEmpty();

        post("/as2-stand-in", orders("van", 1, "PO-1"), "partner", "van");
        assertThat(in("transactions", "van")).hasSize(1);
    }

    @Test
    void testAndProductionAreToldApart() {
        letter(post("/edi", orders("live", 1, "PO-1").replace("*P*:", "*T*:")), "edi-wrong-usage");

        post("/edi", orders("usage", 1, "PO-1").replace("*P*:", "*T*:"));
        post("/edi", orders("usage", 1, "PO-2"));

        assertThat(in("test-transactions", "trial"))
                .singleElement()
                .extracting(Output::text)
                .asString()
                .contains("<BEG03>PO-1</BEG03>");
        assertThat(in("transactions", "usage")).hasSize(1);
        assertThat(sentTo("trial").get(0)).contains("*000000001*0*T*");
        assertThat(numberOf(sentTo("usage").get(0))).isEqualTo(2);
    }

    @Test
    void anAgreementCanDoWithoutTheCheckForRepeatsAndWithoutAcknowledgements() {
        Stream.of("PO-1", "PO-1", "PO-2").forEach(order -> post("/edi", orders("loose", 1, order)));

        assertThat(in("transactions", "loose"))
                .extracting(Output::id)
                .hasSize(3)
                .doesNotHaveDuplicates();
        assertThat(sentTo("loose")).isEmpty();
    }

    @Test
    void edifactGetsAContrlWhenItAsks() {
        String orders = "UNB+UNOC:3+eu+US+260301:0930+%s%s'UNH+1+ORDERS:D:96A:UN'BGM+220+PO-1'UNT+3+1'UNZ+1+%1$s'";
        post("/edi", orders.formatted("A1", ""));
        post("/edi", orders.formatted("A2", "++++1"));

        assertThat(in("transactions", "eu")).hasSize(2);
        assertThat(sentTo("eu")).singleElement().asString().contains("CONTRL", "UCI+A2+eu+US+7");
    }

    @Test
    void anInterchangeOfThousandsIsStoredWholeBeforeItIsAcknowledged() {
        post(
                "/edi",
                orders(
                        "many",
                        1,
                        IntStream.range(0, 5200).mapToObj(i -> "PO-" + i).toArray(String[]::new)));

        assertThat(in("transactions", "many"))
                .extracting(Output::id)
                .hasSize(5200)
                .doesNotHaveDuplicates();
        assertThat(sentTo("many")).singleElement().asString().contains("AK9*A*5200*5200*5200~");
    }

    @Test
    void aRepeatFinishesWhatAnEarlierArrivalLeftHalfDone() throws IOException {
        String interchange = orders("resume", 3, "PO-1", "PO-2", "PO-3");
        Backends backends = Backends.of(gateway.context());
        try (Spool spool = new Spool(folder)) {
            new ReceivedLog(backends, AgreementDirectory.of(gateway.context()).named("resume"))
                    .save(
                            new ReceivedInterchange(
                                    "000000003",
                                    "m",
                                    "earlier",
                                    backends.clock().millis(),
                                    ReceivedInterchange.State.STORING,
                                    List.of(),
                                    3,
                                    1,
                                    "",
                                    0),
                            EdiReader.open(Content.of(interchange.getBytes(UTF_8)), spool)
                                    .next()
                                    .fingerprint());
        }

        post("/edi", interchange);

        assertThat(in("transactions", "resume"))
                .extracting(Output::id)
                .containsExactlyInAnyOrder("earlier-1", "earlier-2");
    }
}
