package dev.serai.edge.dynamic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.retry.Fault;
import dev.serai.retry.Faults;
import dev.serai.testing.Receiver;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A value in a computed address arrives as the text that it was, or fails for good. */
@Timeout(10)
class ComputedAddressTest {
    private static final String SECRET = "hunter2";
    private static final String ROUTES = """
            - from: {uri: "direct:sink", steps: [{toD: "kamelet:serai-http-sink?url=RAW({{rx}}/${header.v})"}]}
            - from: {uri: "direct:bare-sink", steps: [{toD: "kamelet:serai-http-sink?url={{rx}}/${header.v}"}]}
            - from:
                uri: direct:sink-query
                steps: [{toD: "kamelet:serai-http-sink?url=RAW({{rx}}?v=${header.v}&w=1)&method=PUT"}]
            - from: {uri: "direct:to", steps: [{toD: "{{rx}}/${header.v}"}]}
            - from: {uri: "direct:to-options", steps: [{toD: "{{rx}}/${header.v}/lines?httpMethod=PUT"}]}
            - from: {uri: "direct:to-query", steps: [{toD: "{{rx}}?v=${header.v}&w=1"}]}
            - from: {uri: "direct:to-whole-query", steps: [{toD: "{{rx}}?${header.v}"}]}
            - from: {uri: "direct:to-agent", steps: [{toD: "{{rx}}?userAgent=RAW(${header.v})"}]}
            - from: {uri: "direct:enrich", steps: [{enrich: {simple: "{{rx}}/${header.v}"}}]}
            - from: {uri: "direct:tap", steps: [{wireTap: {uri: "{{rx}}/${header.v}"}}]}
            - from: {uri: "direct:poll", steps: [{poll: "{{rx}}/${header.v}"}]}
            - from: {uri: "direct:poll-enrich", steps: [{pollEnrich: {simple: "{{rx}}/${header.v}"}}]}
            - from: {uri: "direct:list", steps: [{recipientList: {simple: "log:a,{{rx}}/${header.v}"}}]}
            - from: {uri: "direct:list-query", steps: [{recipientList: {simple: "{{rx}}?v=${header.v}&w=1"}}]}
            - from: {uri: "direct:slip", steps: [{routingSlip: {simple: "log:a,{{rx}}/${header.v}"}}]}
            - from:
                uri: direct:list-sink
                steps: [{recipientList: {simple: "kamelet:serai-http-sink?url=RAW({{rx}}/${header.v})"}}]
            - from: {uri: "direct:whole", steps: [{toD: "${header.v}"}]}
            - from: {uri: "direct:whole-list", steps: [{recipientList: {header: v}}]}
            - from: {uri: "direct:base", steps: [{toD: "${header.v}/lines"}]}
            - from: {uri: "direct:own", steps: [{toD: "kamelet:greet?text=RAW(${header.v})"}]}
            - from: {uri: "direct:own-bare", steps: [{toD: "kamelet:greet?text=${header.v}"}]}
            - from: {uri: "direct:own-name", steps: [{toD: "kamelet:${header.v}?text=x"}]}
            - from: {uri: "direct:file", steps: [{toD: "file:{{serai.data.dir}}/x?fileName=${header.v}"}]}
            - from: {uri: "direct:folder", steps: [{toD: "file:{{serai.data.dir}}/x/${header.v}"}]}
            - from: {uri: "direct:port", steps: [{toD: "kamelet:serai-http-sink?url={{rx}}&connectTimeout=${header.v}"}]}
            - from:
                uri: direct:polled-file
                steps: [{poll: "file:{{serai.data.dir}}/polled?fileName=${header.v}&move=done/${file:name}"}]
            - from: {uri: "direct:nested", steps: [{setBody: {simple: "${uppercase(${header.v})} ${trim(${header.v})}"}}]}
            """;
    private static final String GREET = """
            apiVersion: camel.apache.org/v1
            kind: Kamelet
            metadata: {name: greet}
            spec:
              definition: {title: Greet, properties: {text: {type: string}}}
              template:
                from: {uri: "kamelet:source", steps: [{setBody: {simple: "Hello {{text}}"}}]}
            """;

    private static Receiver receiver;
    private static TestGateway gateway;
    private static ProducerTemplate template;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        receiver = new Receiver();
        gateway = new TestGateway(folder, "rx=" + receiver.url(), "erp.secret=" + SECRET).routes(ROUTES);
        Files.writeString(folder.resolve("routes/greet.kamelet.yaml"), GREET);
        template = gateway.start().context().createProducerTemplate();
        RouteBuilder.addRoutes(gateway.context(), routes -> {
            routes.from("direct:java").recipientList(routes.simple("{{rx}}/${header.v}"));
            routes.from("direct:slow").delay(1);
            routes.from("direct:late-router")
                    .dynamicRouter()
                    .exchange(exchange -> exchange.getProperty(Exchange.SLIP_ENDPOINT) == null
                            ? "direct:slow"
                            : exchange.getMessage().getHeader("v"));
            routes.from("direct:router").dynamicRouter().exchange(exchange -> {
                Object value = exchange.getMessage().removeHeader("v");
                return value == null ? null : value.toString().replace("RX", receiver.url());
            });
        });
    }

    @AfterAll
    static void stop() {
        gateway.close();
        receiver.close();
    }

    @BeforeEach
    void forget() {
        receiver.reset();
    }

    static Stream<Arguments> valuesInPaths() {
        return Stream.of("sink bare-sink list-sink to enrich tap poll poll-enrich list slip java".split(" "))
                .flatMap(route -> Stream.of(
                                "{{erp.secret}}",
                                "{{missing",
                                "${properties:erp.secret}",
                                "100% é",
                                "a,log:b",
                                "a)&method=DELETE&x=RAW(",
                                "a b#c",
                                "a/b")
                        .map(value -> Arguments.of(route, value)));
    }

    @ParameterizedTest
    @MethodSource("valuesInPaths")
    void aValueInAPathArrivesAsText(String route, String value) {
        assertThat(send(route, value).getException()).isNull();

        Receiver.Request request = receiver.awaitAccepted(1).get(0);
        assertThat(request.uri().getPath()).isEqualTo("/in/" + value);
        assertThat(request.method()).isNotEqualTo("DELETE");
    }

    static Stream<Arguments> valuesInQueries() {
        return Stream.of("sink-query", "to-query", "list-query")
                .flatMap(route -> Stream.of(
                                "{{erp.secret}}",
                                "$simple{properties:erp.secret}",
                                "a&httpMethod=DELETE",
                                "RAW(a",
                                "é ?")
                        .map(value -> Arguments.of(route, value)));
    }

    @ParameterizedTest
    @MethodSource("valuesInQueries")
    void aValueInAQueryArrivesAsText(String route, String value) {
        assertThat(send(route, value).getException()).isNull();

        assertThat(receiver.accepted().get(0).uri().getRawQuery().split("&"))
                .extracting(parameter -> URLDecoder.decode(parameter, UTF_8))
                .containsExactlyInAnyOrder("v=" + value, "w=1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sink", "to", "list", "to-query", "list-query", "sink-query"})
    void aPlaceholderThatIsPercentEncodedIsNotExpandedEither(String route) {
        assertThat(send(route, "%7B%7Berp.secret%7D%7D").getException()).isNull();

        assertThat(receiver.accepted().get(0).uri().toString()).contains("erp.secret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    own            | {{erp.secret}}               | {{
                    own            | ${properties:erp.secret}     | ${
                    own            | @@[erp.secret]@@             | @@[
                    own            | %7B%7Berp.secret%7D%7D       | %7B%7B
                    own            | a)&location=x&y=RAW(         | )&
                    own            | resource:file:pom.xml        | resource:
                    own            | '#class:java.util.Date'      | #class
                    own-bare       | a&location=x                 | &
                    own-name       | greet/route1                 | /
                    own-name       | missing                      | missing
                    port           | soon                         | connectTimeout
                    file           | ${properties:erp.secret}     | ${
                    file           | {{erp.secret}}               | {{
                    folder         | a?fileName=b                 | ?
                    folder         | ../up                        | ..
                    sink           | ../admin                     | ..
                    to             | a/%2e%2e/%2e%2e/admin        | ..
                    to             | a?httpMethod=DELETE          | httpMethod
                    to             | @@[erp.secret]@@             | [
                    to-options     | a%3Fb                        | %3F
                    to-options     | a?b                          | ?
                    to-whole-query | a=1&HTTP-method=DELETE       | HTTP-method
                    to-agent       | {{erp.secret}}               | {{
                    to-agent       | a)&httpMethod=RAW(DELETE     | )&
                    whole          | kamelet:greet?text={{erp.secret}} | {{
                    whole-list     | log:a,log:{{erp.secret}}     | {{
                    router         | log:{{erp.secret}}           | {{
                    late-router    | log:{{erp.secret}}           | {{
                    """)
    void aValueThatCannotBeTextFailsForGoodAndSaysWhy(String route, String value, String named) {
        Exchange exchange = send(route, value);

        assertThat(exchange.getException()).isNotNull();
        Fault fault = new Faults(List.of()).classify(exchange.getException());
        assertThat(fault.reason()).isEqualTo("bad-address");
        assertThat(fault.permanent()).isTrue();
        assertThat(fault.detail()).contains(named).doesNotContain(SECRET);
        assertThat(receiver.requests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    to             | a/b?c=1                        | /in/a/b?c=1
                    sink           | a%20b/c?d=1&e=2                | /in/a%20b/c?d=1&e=2
                    sink           | @@[erp.secret]@@               | /in/@@%5Berp.secret%5D@@
                    to-whole-query | a=1&b=2                        | /in?a=1&b=2
                    base           | RX/7                           | /in/7/lines
                    whole          | RX/a?httpMethod=PUT&b=1        | /in/a?b=1
                    whole-list     | log:a, RX/a?httpMethod=PUT     | /in/a
                    router         | RX/{{erp.secret}}              | /in/%7B%7Berp.secret%7D%7D
                    """)
    void whatTheRouteLeavesToAValueIsStillItsToGive(String route, String value, String requested) {
        assertThat(send(route, value.replace("RX", receiver.url())).getException())
                .isNull();

        assertThat(receiver.accepted().get(0).uri()).hasToString(requested);
    }

    @Test
    void ordinaryTextReachesAUsersKamelet() {
        assertThat(send("own", "Tom & Jerry (#1), {ok}?").getMessage().getBody())
                .isEqualTo("Hello Tom & Jerry (#1), {ok}?");
    }

    @Test
    void aPollKeepsTheFileFunctionsForItsEndpoint() throws IOException {
        Path polled = Files.createDirectories(gateway.data().resolve("polled"));
        Files.writeString(polled.resolve("a.txt"), "x");

        assertThat(send("polled-file", "a.txt").getException()).isNull();
        assertThat(polled.resolve("done/a.txt")).hasContent("x");
    }

    @Test
    void aFunctionInAFunctionExpandsNoPlaceholder() {
        assertThat(send("nested", "{{erp.secret}}").getMessage().getBody()).isEqualTo("{{ERP.SECRET}} {{erp.secret}}");
        assertThat(send("nested", "${properties:erp.secret}").getMessage().getBody(String.class))
                .endsWith(" ${properties:erp.secret}");
    }

    private static Exchange send(String route, String value) {
        return template.send("direct:" + route, exchange -> {
            exchange.getMessage().setBody("body");
            exchange.getMessage().setHeader("v", value);
        });
    }
}
