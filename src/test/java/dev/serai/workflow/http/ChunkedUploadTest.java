package dev.serai.workflow.http;

import static dev.serai.workflow.http.CallFixture.failure;
import static dev.serai.workflow.http.CallFixture.outputs;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.testing.BoundAction;
import dev.serai.testing.Receiver;
import dev.serai.workflow.spi.ActionResult;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkedUploadTest {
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
    void anOrdinaryServerGetsAChunkedBodyWholeAndOnce() throws Exception {
        calls.a.answer(request -> new Receiver.Answer(201, "", "Location", "/orders/1"));
        outputs(calls.perform(calls.http(POST, CHUNKED), TextNode.valueOf(DOCUMENT)));
        assertThat(calls.only().text()).isEqualTo(DOCUMENT);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChunkingServerGetsItInChunksAndMayKeepOnlyAPartOfOne(boolean refusesLargeRequests) throws Exception {
        StringBuffer stored = new StringBuffer();
        calls.a.answer(request -> {
            if (!request.method().equals("PATCH")) {
                return refusesLargeRequests && request.size() > 0
                                || !"3000".equals(request.header("x-ms-content-length"))
                        ? new Receiver.Answer(413, "")
                        : new Receiver.Answer(200, "", "Location", "/upload", "x-ms-chunk-size", "1200");
            }
            stored.append(request.text(), 0, Math.min(1000, request.text().length()));
            return new Receiver.Answer(200, "", "Range", "bytes=0-" + (stored.length() - 1));
        });
        BoundAction action = refusesLargeRequests ? toChunkingHost() : calls.http(POST, CHUNKED);
        outputs(calls.perform(action, TextNode.valueOf(DOCUMENT)));

        assertThat(calls.a.requests())
                .filteredOn(each -> each.method().equals("POST"))
                .extracting(each -> each.header("Idempotency-Key"))
                .containsExactly("the-key");
        assertThat(stored).hasToString(DOCUMENT);
        assertThat(calls.a.requests().stream()
                        .map(each -> each.header("Content-Range"))
                        .filter(Objects::nonNull))
                .containsExactly("bytes 0-1199/3000", "bytes 1000-2199/3000", "bytes 2000-2999/3000");
    }

    @Test
    void anOrdinaryServerThatRefusesALargeBodyGetsNoEmptyOne() throws Exception {
        calls.a.statuses(413, 200);

        ActionResult result = calls.perform(calls.http(POST, CHUNKED), TextNode.valueOf(DOCUMENT));

        assertThat(failure(result).outputs().path("statusCode").asInt()).isEqualTo(413);
        assertThat(calls.only().text()).isEqualTo(DOCUMENT);
    }

    @Test
    void norDoesOneThatResetsTheConnection() throws Exception {
        List<String> lengths = new CopyOnWriteArrayList<>();
        try (ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
            new Thread(() -> resetEach(server, lengths)).start();
            BoundAction action = calls.http(POST, CHUNKED, "A=http://127.0.0.1:" + server.getLocalPort());

            assertThatIOException().isThrownBy(() -> calls.perform(action, TextNode.valueOf(DOCUMENT.repeat(100))));
        }
        assertThat(lengths).containsOnly("Content-Length: 300000");
    }

    private static void resetEach(ServerSocket server, List<String> lengths) {
        while (!server.isClosed()) {
            try (Socket caller = server.accept()) {
                new BufferedReader(new InputStreamReader(caller.getInputStream(), UTF_8))
                        .lines()
                        .filter(line -> line.startsWith("Content-Length"))
                        .findFirst()
                        .ifPresent(lengths::add);
                caller.setSoLinger(true, 0);
            } catch (IOException closed) {
                return;
            }
        }
    }

    @Test
    void aNamedHostThatAsksForNoChunksHasNotGotTheDocument() throws Exception {
        assertThat(failure(calls.perform(toChunkingHost(), TextNode.valueOf(DOCUMENT)))
                        .message())
                .contains("The body was not sent", "serai.workflows.chunking-hosts");
    }

    private static BoundAction toChunkingHost() {
        return calls.http(POST, CHUNKED, "serai.workflows.chunking-hosts=" + CallFixture.origin(calls.a));
    }

    @Test
    void aChunkThatIsNotConfirmedFailsTheUpload() throws Exception {
        calls.a.answer(request -> new Receiver.Answer(200, "", "Location", "/upload", "x-ms-chunk-size", "1200"));
        assertThat(failure(calls.perform(calls.http(POST, CHUNKED), TextNode.valueOf(DOCUMENT)))
                        .code())
                .isEqualTo("InvalidProtocolResponse");
    }
}
