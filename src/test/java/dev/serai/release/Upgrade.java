package dev.serai.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.Receiver;
import dev.serai.testing.Receiver.Answer;
import dev.serai.testing.Receiver.Request;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * One version stores messages in every state and is killed, and another takes over. Each message has an
 * Idempotency-Key of its sender's, which fixes its id, so the deliveries of two runs can be compared.
 */
final class Upgrade implements AutoCloseable {
    private static final String LARGE = "x".repeat(300_000);
    private static final String AS2_ID = "<order-1@example.org>";
    private static final Duration SOON = Duration.ofSeconds(6);
    private static final int IN_ORDER = 4;
    private static final String MAIL = """
            MIME-Version: 1.0
            Content-Type: multipart/mixed; boundary=part

            --part
            Content-Type: text/plain

            The order is attached.
            --part
            Content-Type: application/xml

            <order id="4711"/>
            --part--
            """;

    /** What states.camel.yaml makes of one message. */
    private static final int DELIVERIES_OF_ONE = 14;

    /** What a receiver can tell deliveries apart by. */
    record Delivery(String correlationId, String place, String key, String messageId, String type, String sha256) {
        static Delivery of(Request request) {
            return new Delivery(
                    request.header("X-Correlation-Id"),
                    request.uri().getPath() + " " + request.header("X-Way"),
                    request.header("Idempotency-Key"),
                    request.header("Serai-Message-Id"),
                    request.header("Content-Type") + " " + request.header("Serai-Payload-Type"),
                    request.sha256());
        }
    }

    private final Receiver receiver = new Receiver().answer(Upgrade::refuseMost);
    private final UserFolder user;
    private final As2Message as2;
    private final Map<String, String> ids = new LinkedHashMap<>();

    /** The admin API's answers about what is at rest, by path. */
    private final Map<String, JsonNode> records = new LinkedHashMap<>();

    private final Map<String, String> letterBodies = new LinkedHashMap<>();
    private int deliveries;
    private Instant soonAt;

    /** The settings choose the broker, the payload store and the ledger. */
    Upgrade(Path folder, Map<String, String> parts) throws IOException {
        user = new UserFolder(
                folder,
                "receiver=" + receiver.url(),
                "serai.deliver.url=" + receiver.url() + "/shipped",
                "serai.retry.default.type=fixed",
                "serai.retry.default.interval=500ms",
                "serai.retry.default.count=10000",
                "serai.channels.ordered.ordered=true",
                "serai.channels.soon.delay=" + SOON.toSeconds() + "s",
                "serai.channels.later.delay=1d",
                "serai.claim-check.sweep-interval=200ms");
        parts.forEach((key, value) -> user.set(key + "=" + value));
        Party station = Party.rsa(folder, "main", "SELLER");
        Party partner = Party.rsa(folder, "acme", "ACME");
        user.set(station.asStation());
        user.set(partner.asPartner());
        as2 = As2Message.signedAndEncrypted("<order/>".getBytes(UTF_8), "application/xml", partner, station)
                .with("Message-ID", AS2_ID);
    }

    /** Asserts that nothing is lost on the way, and gives all that was delivered by either version. */
    Set<Delivery> run(Version before, Version after) throws IOException {
        start(before);
        storeWhatComesToRest();
        storeWhatIsInFlight();
        user.kill();
        String evidence = evidence(before);
        int lastAttempt = attempts(receiver.requests()).max(Integer::compare).orElseThrow();

        start(after);
        requireRecords();
        requireRememberedKeys();
        requirePauses();
        finish(after);

        assertThat(attempts(receiver.accepted())).as("retries count on").allMatch(attempt -> attempt >= lastAttempt);
        assertThat(firstSteps("ordered").map(Request::text).distinct())
                .containsExactlyElementsOf(Stream.iterate(0, number -> number + 1)
                        .limit(IN_ORDER)
                        .map(Upgrade::inOrder)
                        .toList());
        assertThat(firstSteps("soon")).allMatch(request -> !request.at().isBefore(soonAt));
        assertThat(receiver.accepted())
                .as("a repeat of what the release had stored is not stored again")
                .filteredOn(request -> request.header("X-Correlation-Id").matches("delivered|order-1@.*"))
                .hasSize(2);
        assertThat(evidence(after)).isEqualTo(evidence);
        return delivered();
    }

    /** The names of the HTTP headers that the receiver has seen since the upgrade. */
    Set<String> headerNames() {
        return receiver.accepted().stream()
                .filter(request -> request.header("X-Correlation-Id").startsWith("new"))
                .flatMap(request -> request.headers().keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public void close() {
        user.close();
        receiver.close();
    }

    private static Answer refuseMost(Request request) {
        String name = request.header("X-Correlation-Id");
        if (name.matches("delivered|order-1@.*") || request.uri().getPath().endsWith("/leaf")) {
            return new Answer(200, "");
        }
        return new Answer(name.startsWith("rejected") ? 400 : 503, "Not now.");
    }

    /** Each version runs the flow that it ships, as it does for a user who has not edited it. */
    private void start(Version version) throws IOException {
        FileUtils.deleteDirectory(user.file("routes").toFile());
        user.copy(version.home().resolve("routes"), "routes");
        user.copy(Path.of("src/test/resources/dev/serai/release/states.camel.yaml"), "routes/states.camel.yaml");
        user.start(version);
    }

    private void storeWhatComesToRest() {
        ship("delivered", "{\"delivered\":1}", 1);
        assertThat(as2.post(user.url("/as2")).disposition()).isEqualTo("processed");
        deliveries++;
        ship("rejected-shipped", "{\"rejected\":\"" + LARGE + "\"}", 1);
        ship("malformed", "{\"cut\":", 0, "Content-Type", "application/json");
        smallAndLarge("rejected");

        for (JsonNode letter : user.awaitDeadLetters(4)) {
            String path = "/api/dead-letters/" + letter.get("id").asText();
            records.put(path, user.admin(path));
            letterBodies.put(path + "/body", user.adminText(path + "/body"));
        }
        assertThat(letterBodies.values()).contains("rejected" + LARGE);
        awaitOutcome("delivered", 2);
        awaitOutcome("dead-lettered", 4);
        for (String name : List.of("delivered", "malformed", "rejected-shipped")) {
            record("/api/messages/" + ids.get(name));
        }
        record("/api/messages?source=as2");
        record("/api/dead-letters");
        record("/api/dead-letters/groups");
    }

    private void storeWhatIsInFlight() {
        ship("shipped-retrying", MAIL, 2);
        smallAndLarge("retrying");
        for (int number = 0; number < IN_ORDER; number++) {
            post("/ordered", "ordered-" + number, inOrder(number), "Serai-Order-Key", "one");
            deliveries += DELIVERIES_OF_ONE;
        }
        await().until(() -> attempts(receiver.requests()).anyMatch(attempt -> attempt >= 3));
        await().until(() -> receiver.requests().stream()
                .anyMatch(request -> request.header("X-Correlation-Id").equals("shipped-retrying")));

        user.admin("/api/channels/queued/pause", "");
        user.admin("/api/channels/inbox/pause", "");
        record("/api/actions");
        smallAndLarge("queued");
        ship("shipped-queued", MAIL, 2);
        ship("shipped-large", "{\"queued\":\"" + LARGE + "\"}", 1);
        post("/later", "later", "later" + LARGE);
        soonAt = Instant.now().plus(SOON).minusMillis(1);
        smallAndLarge("soon");
    }

    private void requireRecords() {
        records.forEach((path, known) ->
                assertThat(JsonFacts.of(user.admin(path))).as(path).containsAll(JsonFacts.of(known)));
        letterBodies.forEach((path, body) ->
                assertThat(user.adminText(path).equals(body)).as(path).isTrue());
        assertThat(user.admin("/api/messages?tracked.state=rejected").findValuesAsText("messageId"))
                .containsExactlyInAnyOrder(ids.get("rejected"), ids.get("rejected-large"));
    }

    private void requireRememberedKeys() {
        String known = ids.get("delivered");
        assertThat(post("/messages", "delivered", "{\"delivered\":1}")).isEqualTo(known);
        assertThat(as2.post(user.url("/as2")).disposition()).startsWith("processed");
    }

    private void requirePauses() {
        assertThat(channels())
                .filteredOn(channel -> channel.get("paused").asBoolean())
                .map(channel -> channel.get("name").asText())
                .containsExactlyInAnyOrder("inbox", "queued");
        assertThat(receiver.requests())
                .noneMatch(request -> request.header("X-Correlation-Id").contains("queued"));
    }

    private void finish(Version version) throws IOException {
        receiver.statuses(200);
        user.admin("/api/channels/queued/resume", "");
        user.admin("/api/channels/inbox/resume", "");
        user.admin("/api/dead-letters/replay", "{\"reason\":\"http-400\"}");
        ship("new-mail", MAIL, 2);
        ship("new-large", "{\"new\":\"" + LARGE + "\"}", 1);

        await().untilAsserted(() ->
                assertThat(delivered()).as("%s logs:%n%s", version, user.log()).hasSize(deliveries));
        await().untilAsserted(() -> assertThat(channels())
                .filteredOn(channel -> channel.get("waiting").asInt()
                                + channel.get("scheduled").asInt()
                        > 0)
                .map(channel -> channel.get("name").asText() + " " + channel.get("scheduled"))
                .containsExactly("later 1"));
        assertThat(user.awaitDeadLetters(1).at("/0/messageId").asText()).isEqualTo(ids.get("malformed"));
    }

    private String evidence(Version version) throws IOException {
        Path mdn = user.file("mdn.eml");
        Files.deleteIfExists(mdn);
        String shown = user.succeed(version, "as2", "evidence", AS2_ID, "--mdn", mdn.toString());
        assertThat(shown).contains("MIC", "SHA-256");
        return shown + Files.readString(mdn, java.nio.charset.StandardCharsets.ISO_8859_1);
    }

    private void smallAndLarge(String channel) {
        post("/" + channel, channel, channel);
        post("/" + channel, channel + "-large", channel + LARGE);
        deliveries += 2 * DELIVERIES_OF_ONE;
    }

    private void ship(String name, String body, int documents, String... headers) {
        post("/messages", name, body, headers);
        deliveries += documents;
    }

    private String post(String path, String name, String body, String... more) {
        List<String> headers = new ArrayList<>(List.of("Idempotency-Key", name, "X-Correlation-Id", name));
        headers.addAll(List.of(more));
        HttpResponse<String> answer = user.post(path, BodyPublishers.ofString(body), headers.toArray(String[]::new));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
        ids.put(name, GatewayClient.json(answer).get("id").asText());
        return ids.get(name);
    }

    private static String inOrder(int number) {
        return "number " + number + (number == 1 ? LARGE : "");
    }

    private void awaitOutcome(String outcome, int count) {
        await().until(() ->
                user.admin("/api/messages?outcome=" + outcome).get("total").asInt() == count);
    }

    private void record(String path) {
        records.put(path, user.admin(path));
    }

    private List<JsonNode> channels() {
        return user.admin("/api/channels").get("items").valueStream().toList();
    }

    private Set<Delivery> delivered() {
        return receiver.accepted().stream().map(Delivery::of).collect(Collectors.toSet());
    }

    private Stream<Request> firstSteps(String channel) {
        return receiver.accepted().stream().filter(request -> channel.equals(request.header("SeraiChannel")));
    }

    private static Stream<Integer> attempts(List<Request> requests) {
        return requests.stream()
                .filter(request -> "retrying-large".equals(request.header("X-Correlation-Id")))
                .filter(request -> request.header("SeraiAttempt") != null)
                .map(request -> Integer.valueOf(request.header("SeraiAttempt")));
    }
}
