package dev.serai.workflow.http;

import static dev.serai.workflow.http.CallFixture.failure;
import static dev.serai.workflow.http.CallFixture.json;
import static dev.serai.workflow.http.CallFixture.jsonAnswer;
import static dev.serai.workflow.http.CallFixture.origin;
import static dev.serai.workflow.http.CallFixture.outputs;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.testing.BoundAction;
import dev.serai.testing.Receiver;
import dev.serai.wdl.Values;
import dev.serai.workflow.spi.ActionResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpActionTest {
    private static final String POST = "`method`: `post`, `uri`: `@{appsetting('A')}/in`, `body`: `@triggerBody()`";
    private static final String CHUNKED = "`runtimeConfiguration`: {`contentTransfer`: {`transferMode`: `Chunked`}}";
    private static final String DOCUMENT = "0123456789".repeat(300);

    @TempDir
    static Path folder;

    private static CallFixture calls;

    @BeforeAll
    static void start() {
        calls = new CallFixture(folder);
    }

    @AfterAll
    static void stop() {
        calls.close();
    }

    @BeforeEach
    void reset() {
        calls.reset();
    }

    @Test
    void sendsWhatTheActionSaysAndDropsTheHeadersThatAzureDrops() throws Exception {
        calls.a.answer(request -> new Receiver.Answer(
                201, "{\"n\":1}", "Content-Type", "application/json", "X-Many", "a", "X-Many", "b"));
        JsonNode outputs = outputs(calls.perform(calls.http("""
                `method`: `put`, `uri`: ` @{appsetting('A')}/a b/ü/50%/%41?x=1|2#top`, `body`: {`id`: 7}, `cookie`: `c=1`,
                `queries`: {`q r`: `a&b=c`, `empty`: ``, `n`: 5},
                `headers`: {`Accept`: `text/csv`, `Accept-Language`: `de`, `Accept-Version`: `2`, `Host`: `other`, `Cookie`: `no`,
                  `Content-Length`: `1`, `Content-Disposition`: `inline`, `X-Text`: `a\\r\\nX-Other: b`, `X-Null`: null}""", "")));

        Receiver.Request request = calls.only();
        assertThat(request.method() + " " + request.uri())
                .isEqualTo("PUT /a%20b/%C3%BC/50%25/%41?x=1%7C2&q%20r=a%26b%3Dc&empty=&n=5");
        assertThat(request.text()).isEqualTo("{\"id\":7}");
        Map.of(
                        "Content-Type", "application/json; charset=utf-8",
                        "Accept", "text/csv",
                        "Accept-Version", "2",
                        "Cookie", "c=1",
                        "Content-Disposition", "inline",
                        "X-Text", "a%0D%0AX-Other: b",
                        "Idempotency-Key", "the-key",
                        "x-ms-workflow-name", "test",
                        "x-ms-workflow-operation-name", "Action",
                        "x-ms-workflow-run-id", "run")
                .forEach((name, value) ->
                        assertThat(request.headers().get(name)).as(name).containsExactly(value));
        assertThat(request.header("Host")).startsWith("127.0.0.1");
        assertThat(List.of("Accept-Language", "X-Other", "X-Null")).noneMatch(request.headers()::containsKey);
        assertThat(outputs.path("statusCode").asInt()).isEqualTo(201);
        assertThat(Values.at(outputs, "headers", "x-many").asText()).isEqualTo("a,b");
        assertThat(outputs.path("body")).isEqualTo(json("{`n`: 1}"));
    }

    @Test
    void getHasNoContentAndWorkflowHeadersCanBeSuppressed() throws Exception {
        JsonNode outputs = outputs(calls.perform(calls.http(
                "`method`: `GET`, `uri`: `@appsetting('A')`, `body`: `x`, `headers`: {`Content-Type`: `text/plain`}",
                "`operationOptions`: `SuppressWorkflowHeaders`")));

        Receiver.Request request = calls.only();
        assertThat(request.size()).isZero();
        assertThat(request.headers().keySet()).noneMatch(name -> name.matches("(?i)content-.*|x-ms-.*"));
        assertThat(outputs.has("body")).isFalse();
    }

    @Test
    void bytesLeaveAndArriveInAnEnvelope() throws Exception {
        calls.a.answer(
                request -> new Receiver.Answer(200, request.body(), "Content-Type", request.header("Content-Type")));
        JsonNode pdf = json("{`$content-type`: `application/pdf`, `$content`: `AP+A`}");

        assertThat(outputs(calls.perform(calls.http(POST, ""), pdf)).path("body"))
                .isEqualTo(pdf);
        assertThat(calls.only().body()).containsExactly(0, -1, -128);
    }

    @ParameterizedTest
    @CsvSource({
        "404,NotFound,false",
        "302,Found,false",
        "408,RequestTimeout,true",
        "429,TooManyRequests,true",
        "503,ServiceUnavailable,true"
    })
    void aRefusalKeepsItsStatusAndBodyAndNoRedirectIsFollowed(int status, String code, boolean retryable)
            throws Exception {
        calls.a.answer(request -> new Receiver.Answer(
                status,
                "{\"why\":1}",
                "Content-Type",
                "application/json",
                "Retry-After",
                "7",
                "Location",
                calls.b.url()));
        ActionResult.Failed failed = failure(calls.perform(calls.get("")));

        assertThat(failed.code()).isEqualTo(code);
        assertThat(failed.retryable()).isEqualTo(retryable);
        assertThat(failed.retryAfter()).isEqualTo(retryable ? Duration.ofSeconds(7) : null);
        assertThat(failed.outputs().path("statusCode").asInt()).isEqualTo(status);
        assertThat(failed.outputs().path("body")).isEqualTo(json("{`why`: 1}"));
        assertThat(calls.b.requests()).isEmpty();
    }

    @Test
    void malformedJsonFailsASuccessButLeavesARefusalItsCode() throws Exception {
        calls.a.answer(request -> jsonAnswer(200, "<html>"));
        assertThat(failure(calls.perform(calls.get(""))).code()).isEqualTo("BadRequest");

        calls.a.answer(request -> jsonAnswer(502, "<html>"));
        ActionResult.Failed failed = failure(calls.perform(calls.get("")));
        assertThat(failed.code()).isEqualTo("BadGateway");
        assertThat(failed.outputs().path("body").asText()).isEqualTo("<html>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "deflate"})
    void compressedAnswersAreOpenedWithinTheLimit(String encoding) throws Exception {
        calls.a.answer(request -> compressed(encoding, "hello"));
        assertThat(outputs(calls.perform(calls.get(""))).path("body").asText()).isEqualTo("hello");
        assertThat(outputs(calls.perform(calls.get("`operationOptions`: `DisableAutomaticDecompression`")))
                        .path("body")
                        .path("$content")
                        .binaryValue())
                .isEqualTo(compressed(encoding, "hello").bytes());

        calls.a.answer(request -> compressed(encoding, "x".repeat(3 << 20)));
        assertThat(failure(calls.perform(calls.get(""))).code()).isEqualTo("ResponseTooLarge");
    }

    @Test
    void anAnswerBeyondTheLimitFailsForGoodUnlessItsStatusIsTemporary() throws Exception {
        calls.a.answer(request -> new Receiver.Answer(200, new byte[2 << 20]));
        assertThat(failure(calls.perform(calls.get(""))))
                .matches(failed -> failed.code().equals("ResponseTooLarge") && !failed.retryable());

        calls.a.answer(request -> new Receiver.Answer(500, new byte[2 << 20]));
        assertThat(failure(calls.perform(calls.get(""))).retryable()).isTrue();
    }

    @Test
    void aTimeOutCanBeRetried() throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        calls.a.answer(request -> {
            done.await();
            return new Receiver.Answer(200, "");
        });
        ActionResult.Failed failed =
                failure(calls.perform(calls.get("`runtimeConfiguration`: {`requestOptions`: {`timeout`: `PT0.3S`}}")));
        done.countDown();

        assertThat(failed.code()).isEqualTo("RequestTimeout");
        assertThat(failed.retryable()).isTrue();
    }

    @Test
    void acceptedIsPolledUntilAnotherStatusComes() throws Exception {
        calls.a.answer(request -> switch (calls.a.requests().size()) {
            case 1 -> new Receiver.Answer(202, "", "Location", "jobs/1", "Retry-After", "600");
            case 2 -> new Receiver.Answer(202, "");
            default -> jsonAnswer(200, "{`done`: true}");
        });
        BoundAction action = calls.http(POST + ", `headers`: {`X-Key`: `k`}", "");
        Instant before = Instant.now();
        ActionResult first = calls.perform(action, json("{}"));

        assertThat(((ActionResult.Later) first).due()).isAfterOrEqualTo(before.plusSeconds(600));
        assertThat(outputs(calls.resume(action, calls.resume(action, first))).path("body"))
                .isEqualTo(json("{`done`: true}"));
        assertThat(calls.a.requests())
                .extracting(each -> each.method() + " " + each.uri() + " " + each.header("X-Key") + " "
                        + each.header("Idempotency-Key"))
                .containsExactly("POST /in k the-key", "GET /jobs/1 k null", "GET /jobs/1 k null");
    }

    @Test
    void acceptedEndsTheActionWithoutALocationOrThePattern() throws Exception {
        calls.a.statuses(202);
        assertThat(outputs(calls.perform(calls.get(""))).path("statusCode").asInt())
                .isEqualTo(202);

        calls.a.answer(request -> new Receiver.Answer(202, "", "Location", "/job"));
        assertThat(outputs(calls.perform(calls.get("`operationOptions`: `DisableAsyncPattern`")))
                        .path("statusCode")
                        .asInt())
                .isEqualTo(202);
    }

    @Test
    void aLocationOnAnotherHostNeedsTheListAndGetsNoCredentials() throws Exception {
        calls.a.answer(request -> new Receiver.Answer(202, "", "Location", calls.b.url()));
        String inputs = POST
                + ", `headers`: {`X-Key`: `k`}, `cookie`: `c=1`, `authentication`: {`type`: `Raw`, `value`: `Bearer abc-123-xyz`}";
        assertThat(failure(calls.perform(calls.http(inputs, ""))).code()).isEqualTo("HostNotAllowed");

        BoundAction allowed = calls.http(inputs, "", "serai.workflows.allowed-hosts=" + origin(calls.b));
        outputs(calls.resume(allowed, calls.perform(allowed)));
        assertThat(calls.b.requests())
                .singleElement()
                .satisfies(poll ->
                        assertThat(List.of("Authorization", "Cookie", "X-Key")).noneMatch(poll.headers()::containsKey));
    }

    @Test
    void aHostFromTheMessageNeedsTheList() throws Exception {
        String inputs = "`method`: `GET`, `uri`: `@triggerBody()`";
        BoundAction unlisted = calls.http(inputs, "");
        assertThat(unlisted.problems()).singleElement().asString().contains("serai.workflows.allowed-hosts");
        assertThat(failure(calls.perform(unlisted, TextNode.valueOf(calls.b.url())))
                        .code())
                .isEqualTo("HostNotAllowed");
        assertThat(calls.b.requests()).isEmpty();

        BoundAction listed = calls.http(inputs, "", "serai.workflows.allowed-hosts=" + origin(calls.b));
        assertThat(listed.problems()).isEmpty();
        outputs(calls.perform(listed, TextNode.valueOf(calls.b.url())));
        assertThat(failure(calls.perform(listed, TextNode.valueOf(calls.a.url())))
                        .code())
                .isEqualTo("HostNotAllowed");
    }

    @Test
    void aValueMayGoOnFromAFixedAddressButNotLeadAway() throws Exception {
        BoundAction action = calls.http("`method`: `GET`, `uri`: `@concat(appsetting('A'), triggerBody())`", "");
        String other = origin(calls.b).substring("http://".length());
        assertThat(action.problems()).isEmpty();

        assertThat(failure(calls.perform(action, TextNode.valueOf("@" + other + "/in")))
                        .code())
                .isEqualTo("HostNotAllowed");
        for (String value : List.of("\\@" + other, "/a/../b", "/a/%2e%2E/b", "/a/..\\b")) {
            assertThat(failure(calls.perform(action, TextNode.valueOf(value))).code())
                    .as(value)
                    .isEqualTo("InvalidRequestUri");
        }
        assertThat(calls.b.requests()).isEmpty();
        outputs(calls.perform(action, TextNode.valueOf("/orders/a..b")));
        assertThat(calls.only().uri()).hasToString("/orders/a..b");
    }

    @Test
    void roomIsAskedForAnAnswerAndAgainForWhatItUnpacksTo() throws Exception {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(DOCUMENT.getBytes(UTF_8));
        }
        calls.a.answer(request -> new Receiver.Answer(200, packed.toByteArray(), "Content-Encoding", "gzip"));
        BoundAction action = calls.get(CHUNKED);

        outputs(calls.perform(action));

        assertThat(action.roomAsked).containsExactly((long) packed.size(), 3000L);
    }

    @Test
    void rangesAreJoinedAndAWrongOneIsRefused() throws Exception {
        calls.a.answer(request -> range(
                request.header("Range") == null
                        ? 0
                        : Integer.parseInt(request.header("Range").replaceAll("bytes=|-.*", ""))));
        JsonNode outputs = outputs(calls.perform(calls.get(CHUNKED)));
        assertThat(outputs.path("statusCode").asInt()).isEqualTo(200);
        assertThat(outputs.path("body").asText()).isEqualTo(DOCUMENT);

        calls.a.answer(request -> range(0));
        assertThat(failure(calls.perform(calls.get(CHUNKED))).code()).isEqualTo("InvalidProtocolResponse");
    }

    @Test
    void pagesAreJoinedUntilThereAreEnoughItems() throws Exception {
        calls.a.answer(request -> jsonAnswer(
                200,
                switch (String.valueOf(request.uri().getQuery())) {
                    case "page=2" -> "{`value`: [3, 4], `nextLink`: `?page=3`}";
                    case "page=3" -> "{`value`: [5]}";
                    default -> "{`kind`: `x`, `value`: [1, 2], `@odata.nextLink`: `" + calls.a.url() + "?page=2`}";
                }));
        String policy = "`runtimeConfiguration`: {`paginationPolicy`: {`minimumItemCount`: %d}}";

        assertThat(outputs(calls.perform(calls.get(policy.formatted(3)))).path("body"))
                .isEqualTo(json("{`kind`: `x`, `value`: [1, 2, 3, 4], `nextLink`: `?page=3`}"));
        assertThat(outputs(calls.perform(calls.get(policy.formatted(99)))).path("body"))
                .isEqualTo(json("{`kind`: `x`, `value`: [1, 2, 3, 4, 5]}"));

        calls.a.answer(request -> jsonAnswer(200, "{`value`: [], `nextLink`: `" + calls.b.url() + "`}"));
        assertThat(failure(calls.perform(calls.get(policy.formatted(3)))).code())
                .isEqualTo("HostNotAllowed");
    }

    private static Receiver.Answer range(int start) {
        return new Receiver.Answer(
                206,
                DOCUMENT.substring(start, start + 1000),
                "Content-Type",
                "text/plain",
                "Content-Range",
                "bytes " + start + "-" + (start + 999) + "/3000");
    }

    private static Receiver.Answer compressed(String encoding, String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out =
                encoding.equals("gzip") ? new GZIPOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return new Receiver.Answer(
                200, bytes.toByteArray(), "Content-Type", "text/plain", "Content-Encoding", encoding);
    }
}
