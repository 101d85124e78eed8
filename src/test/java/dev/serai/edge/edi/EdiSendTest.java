package dev.serai.edge.edi;

import static dev.serai.edge.edi.X12Samples.ack;
import static dev.serai.edge.edi.X12Samples.invoice;
import static dev.serai.edge.edi.X12Samples.ta1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.broker.Broker;
import dev.serai.channel.Backends;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.agreement.AgreementDirectory;
import dev.serai.edge.edi.state.ControlNumbers;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EdiSendTest extends EdiFixture {
    private static final String ACCEPTED = "AK9*A*1*1*1";

    @Override
    void configure() throws IOException {
        Path xsd = Files.writeString(folder.resolve("810.xsd"), """
                <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:t" targetNamespace="urn:t">
                  <xs:simpleType name="X12_N2"><xs:restriction base="xs:string"/></xs:simpleType>
                  <xs:element name="X12_00401_810"><xs:complexType><xs:sequence><xs:element ref="TDS"/></xs:sequence></xs:complexType></xs:element>
                  <xs:element name="TDS"><xs:complexType><xs:sequence><xs:element name="TDS01" type="X12_N2"/></xs:sequence></xs:complexType></xs:element>
                </xs:schema>""");
        agree("implied", "definitions=" + xsd);
        agree("points", "definitions=" + xsd, "decimal-points=true");
        Stream.of("plain", "unknown", "refused", "twice", "stray", "counter", "kind")
                .forEach(this::agree);
        agree("batch", "batch-size=3", "batch-timeout=1h");
        agree("cancel", "batch-size=3", "batch-timeout=1h");
        agree("typed", "format=xml", "definitions=src/test/resources/edi/X12_00401_850.xsd");
        agree("timed", "batch-size=100", "batch-timeout=200ms");
        agree("partial", "batch-size=3", "batch-timeout=1h");
        Stream.of("silent", "late", "overtaken").forEach(name -> agree(name, "ack-timeout=700ms"));
        agree("roll", "first-control-number=998", "last-control-number=999");
        agree("receipt", "expect-ack=technical");
        agree("trusting", "expect-ack=none", "element-separator=|", "segment-terminator=U+000A", "our-group-id=APP");
        agree("eu", "standard=edifact");
        agree("changed", "batch-size=2", "batch-timeout=1h");
    }

    @Test
    void anAcknowledgementEndsTheWaitAndIsNotAnswered() {
        String id = send("plain", "INV-1");

        assertThat(sentTo("plain"))
                .singleElement()
                .asString()
                .contains("*000000001*0*P*", "GS*IN*US*plain*", "ST*810*0001~BIG*20260301*INV-1~SE*3*0001~GE*1*1~");
        assertThat(page("plain").at("/unacknowledged/0/state").asText()).isEqualTo("waiting");
        assertThat(outcome(id)).isEqualTo("waiting");

        post("/edi", ta1("plain", 1, "A*000"));
        assertThat(state("plain")).isEqualTo("waiting");
        letters(post("/edi", ack("plain", 1, ACCEPTED)), 0);
        letters(post("/edi", ack("plain", 1, ACCEPTED)), 0);

        assertThat(state("plain")).isEqualTo("accepted");
        assertThat(page("plain").get("unacknowledged")).isEmpty();
        assertThat(sentTo("plain")).hasSize(1);
        assertThat(in("transactions", "plain")).isEmpty();
        assertThat(outcome(id)).isEqualTo("delivered");
    }

    @Test
    void aBatchLeavesWhenItIsFullAndWhatCannotBeWrittenFailsAlone() {
        send("batch", "INV-1");
        assertThat(letter(send("batch", "INV*2"), "edi-unwritable")
                        .get("detail")
                        .asText())
                .contains("BIG02");
        letter(post("/send", "<no/>", "partner", "batch"), "edi-invalid");
        send("batch", "INV-3");
        assertThat(sentTo("batch")).isEmpty();
        send("batch", "INV-4");

        assertThat(sentTo("batch"))
                .singleElement()
                .asString()
                .containsSubsequence("INV-1", "INV-3", "ST*810*0003", "INV-4", "GE*3*1~");
    }

    @Test
    void aBatchLeavesWhenItsTimeIsUp() {
        send("timed", "INV-1");

        assertThat(await().until(() -> sentTo("timed"), sent -> !sent.isEmpty()))
                .singleElement()
                .asString()
                .contains("INV-1");
    }

    @Test
    void aTransactionThatNewSettingsCannotWriteLeavesItsBatchAsADeadLetter() {
        String id = send("changed", "INV|1");
        gateway.close();
        agree("changed", "element-separator=|");
        gateway.start();
        send("changed", "INV-2");

        assertThat(body(letter(id, "edi-unwritable"))).isEqualTo(invoice("INV|1"));
        assertThat(sentTo("changed")).singleElement().asString().contains("INV-2", "GE|1|1~");
    }

    @Test
    void aRejectedTransactionIsADeadLetterWhoseReplayGoesInANewInterchange() {
        List<String> ids = Stream.of("INV-1", "INV-2", "INV-3")
                .map(number -> send("partial", number))
                .toList();
        String partly = ack("partial", 1, "AK2*810*0002", "AK3*BIG*2**8", "AK4*2**7", "AK5*R*5", "AK9*P*3*3*2");
        post("/edi", partly);
        letters(post("/edi", partly), 0);

        JsonNode letter = letter(ids.get(1), "edi-rejected");
        assertThat(letter.get("detail").asText()).contains("810 0002", "BIG");
        assertThat(in("reactions", "partial"))
                .singleElement()
                .extracting(Output::text)
                .isEqualTo(body(letter));
        letters(ids.get(0), 0);
        letters(ids.get(2), 0);
        assertThat(state("partial")).isEqualTo("partly-accepted");

        edit(letter, body(letter).replace("INV-2", "INV-2b"));
        send("partial", "INV-4");
        send("partial", "INV-5");
        assertThat(sentTo("partial").get(1)).contains("*000000002*", "ST*810*0001~BIG*20260301*INV-2b~");
    }

    @Test
    void aRejectingTa1RejectsEveryTransactionAndTwoLettersOfThatSendItOnce() {
        String id = send("refused", "INV-1");
        post("/edi", ta1("refused", 1, "R*006"));

        replayWithCopy(letter(id, "edi-rejected"));

        assertThat(sentTo("refused")).extracting(X12Samples::numberOf).containsExactly(1L, 2L);
    }

    @Test
    void aRejectionOfATransactionThatWasNotSentDoesNotPassForAnAcceptance() {
        String id = send("stray", "INV-1");
        post("/edi", ack("stray", 1, "AK2*810*0042", "AK5*R*5", "AK9*P*2*2*1"));

        letter(id, "edi-rejected");
    }

    @Test
    void silenceIsADeadLetterWhoseReplaySendsTheSameBytesUnderANewKey() {
        send("silent", "INV-1");
        String interchange = in("out", "silent").get(0).id();

        JsonNode letter = letter(interchange, "edi-not-acknowledged");
        assertThat(page("silent").at("/agreement/overdue").asInt()).isOne();
        replayWithCopy(letter);

        letter = letter(interchange, "edi-not-acknowledged");
        assertThat(sentTo("silent")).containsExactly(body(letter), body(letter));
        assertThat(in("out", "silent")).extracting(Output::id).doesNotHaveDuplicates();

        edit(letter, body(letter).replace("INV-1", "INV-2"));
        letter(interchange, "edi-control-number-reused");
        assertThat(sentTo("silent")).hasSize(2);
    }

    @Test
    void aLateAcceptanceClosesTheLetterOfTheSilenceAndNothingIsSent() {
        send("late", "INV-1");
        String interchange = in("out", "late").get(0).id();
        letter(interchange, "edi-not-acknowledged");

        letters(post("/edi", ack("late", 1, ACCEPTED)), 0);

        letters(interchange, 0);
        rest();
        assertThat(state("late")).isEqualTo("accepted");
        assertThat(page("late").get("unacknowledged")).isEmpty();
        assertThat(sentTo("late")).hasSize(1);
        await().untilAsserted(() -> assertThat(outcome(interchange)).isEqualTo("delivered"));
    }

    @Test
    void soDoesAnAcceptanceThatOvertakesTheLetter() {
        Broker broker = Backends.of(gateway.context()).broker();
        gateway.admin("/api/channels/edi-awaited/pause", "{}");
        gateway.post("/send", BodyPublishers.ofString(invoice("INV-1")), "partner", "overtaken");
        await().until(() ->
                !broker.isDrained("edi-awaited") && !sentTo("overtaken").isEmpty());
        gateway.post("/edi", BodyPublishers.ofString(ack("overtaken", 1, ACCEPTED)));
        await().until(() -> broker.isDrained("transactions-interchanges"));

        gateway.admin("/api/channels/edi-awaited/resume", "{}");

        await().until(() -> in("reactions", "overtaken").size() == 1);
        letters(in("out", "overtaken").get(0).id(), 0);
        rest();
        assertThat(sentTo("overtaken")).hasSize(1);
    }

    @Test
    void aRejectionThatNothingWaitsForIsADeadLetterOnce() {
        send("twice", "INV-1");
        post("/edi", ack("twice", 1, ACCEPTED));

        letter(post("/edi", ack("twice", 1, "AK9*R*1*1*0*5")), "edi-late-rejection");
        letters(post("/edi", ack("twice", 1, "AK9*R*1*1*0*5")), 0);
        assertThat(state("twice")).isEqualTo("rejected");
    }

    @Test
    void anAcknowledgementOfNothingIsADeadLetterThatCanBeMatchedLater() {
        JsonNode letter = letter(post("/edi", ack("unknown", 1, ACCEPTED)), "edi-unknown-acknowledgement");
        send("unknown", "INV-1");

        replay(letter);

        assertThat(state("unknown")).isEqualTo("accepted");
    }

    @Test
    void anAcknowledgementOfAnotherKindOfGroupIsNotMatchedByItsNumberAlone() {
        send("kind", "INV-1");

        letter(post("/edi", ack("kind", 1, ACCEPTED).replace("AK1*IN", "AK1*PO")), "edi-unknown-acknowledgement");

        assertThat(state("kind")).isEqualTo("waiting");
    }

    @Test
    void aTransactionSurvivesAnyNumberOfCancelledBatchesAndUsesUpNoNumber() {
        String id = send("cancel", "INV-1");
        for (int round = 0; round < 2; round++) {
            endBatchOf("cancel", "cancel");
            replay(letter(id, "group-cancelled"));
        }
        endBatchOf("cancel", "release");

        assertThat(sentTo("cancel")).singleElement().asString().contains("*000000001*", "INV-1");
    }

    @Test
    void aDefinitionChecksBothWaysAndGivesBizTalksShape() {
        String order = X12Samples.orders("typed", 1, "PO-1");
        assertThat(letter(post("/edi", order), "edi-invalid").get("detail").asText())
                .contains("BEG02");
        post("/edi", order.replace("BEG*00*SA*PO-1**20260301~SE*3", "BEG*00**PO-1~PO1*1*5~SE*4"));
        String xml = in("transactions", "typed").get(0).text();
        assertThat(xml).contains(":X12_00401_850", "PO1Loop1>");

        letter(post("/send", xml.replace("<PO101>1<", "<PO101>one<"), "partner", "typed"), "edi-invalid");
        post("/send", xml, "partner", "typed");

        assertThat(sentTo("typed"))
                .last()
                .asString()
                .contains("GS*PO*US*typed*", "ST*850*0001~BEG*00**PO-1~PO1*1*5~SE*4*0001~");
    }

    @Test
    void agreementsThatShareADefinitionMayDifferInDecimalPoints() {
        String total = "<t:X12_00401_810 xmlns:t='urn:t'><t:TDS><TDS01>14</TDS01></t:TDS></t:X12_00401_810>";
        Stream.of("implied", "points").forEach(agreement -> post("/send", total, "partner", agreement));

        assertThat(sentTo("implied")).singleElement().asString().contains("TDS*14~");
        assertThat(sentTo("points")).singleElement().asString().contains("TDS*1400~");
    }

    @Test
    void numbersRollOverAndAnInterchangeThatStillWaitsUnderOneGivesWay() {
        Stream.of("INV-1", "INV-2", "INV-3").forEach(number -> send("roll", number));
        assertThat(sentTo("roll")).extracting(X12Samples::numberOf).containsExactly(998L, 999L, 998L);
        String oldest = in("out", "roll").get(0).id();

        replay(letter(oldest, "edi-not-acknowledged"));

        letter(oldest, "edi-control-number-reused");
        assertThat(page("roll").get("unacknowledged").findValuesAsText("state")).containsExactly("waiting", "waiting");
    }

    @Test
    void aReceiptIsEnoughWhereThatIsAgreed() {
        send("receipt", "INV-1");
        assertThat(sentTo("receipt").get(0)).contains("*000000001*1*P*");

        post("/edi", ta1("receipt", 1, "A*000"));

        assertThat(state("receipt")).isEqualTo("accepted");
    }

    @Test
    void theEnvelopeIsAsAgreedAndNothingWaitsWhereNoAnswerIsExpected() {
        String id = send("trusting", "INV*1");

        assertThat(sentTo("trusting").get(0)).contains("\nGS|IN|APP|trusting|", "|INV*1\n");
        assertThat(state("trusting")).isEqualTo("sent");
        assertThat(outcome(id)).isEqualTo("delivered");
    }

    @Test
    void aContrlRejectsAnEdifactMessage() {
        String id = post("/send", """
                {"standard":"EDIFACT","type":"INVOIC","version":"D96A","segments":[{"tag":"BGM","BGM01":"380","BGM02":"A+B"}]}""", "partner", "eu");
        assertThat(sentTo("eu").get(0)).contains("BGM+380+A?+B'");

        post(
                "/edi",
                "UNB+UNOC:3+eu+US+260301:0930+9'UNH+1+CONTRL:D:3:UN'UCI+1+US+eu+7'UCM+0001+INVOIC:D:96A:UN+4+13'UNT+4+1'UNZ+1+9'");

        assertThat(body(letter(id, "edi-rejected"))).contains("\"BGM02\":\"A+B\"");
    }

    @Test
    void aDocumentForNoAgreementIsADeadLetter() {
        letter(send("nobody", "INV-1"), "edi-unknown-partner");
    }

    @Test
    void nodesThatRaceGiveEachPurposeOneNumberAndLeaveNoGap() {
        Backends backends = Backends.of(gateway.context());
        Agreement agreement = AgreementDirectory.of(gateway.context()).named("counter");
        List<CompletableFuture<List<Long>>> nodes = IntStream.range(0, 4)
                .mapToObj(node -> CompletableFuture.supplyAsync(
                        () -> {
                            ControlNumbers own = new ControlNumbers(
                                    backends.ledger().records(), Duration.ofDays(1), backends.clock());
                            // Half of the purposes are asked for by every node, and half by one.
                            return IntStream.range(0, 20)
                                    .mapToObj(i -> own.draw(agreement, i % 2 == 0 ? "all " + i : node + " " + i, 1)
                                            .first())
                                    .toList();
                        },
                        task -> new Thread(task).start()))
                .toList();

        List<List<Long>> drawn = nodes.stream().map(CompletableFuture::join).toList();

        assertThat(drawn.stream().flatMap(List::stream).distinct().sorted())
                .containsExactlyElementsOf(LongStream.rangeClosed(1, 50).boxed().toList());
        IntStream.range(0, 10)
                .forEach(i -> assertThat(drawn.stream()
                                .map(numbers -> numbers.get(2 * i))
                                .distinct())
                        .hasSize(1));
    }

    private String send(String agreement, String number) {
        return post("/send", invoice(number), "partner", agreement);
    }

    private void endBatchOf(String agreement, String verb) {
        JsonNode batch = gateway.admin("/api/groups")
                .get("items")
                .valueStream()
                .filter(group -> group.get("key").asText().startsWith(agreement + ";810"))
                .findFirst()
                .orElseThrow();
        gateway.admin("/api/groups/" + batch.get("id").asText() + "/" + verb, "{}");
        rest();
    }

    private String state(String agreement) {
        return page(agreement).at("/sent/0/state").asText();
    }

    private String outcome(String messageId) {
        return gateway.admin("/api/messages/" + messageId).get("outcome").asText();
    }
}
