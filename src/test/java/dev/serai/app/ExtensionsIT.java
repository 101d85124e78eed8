package dev.serai.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.cli.Cli;
import dev.serai.testing.UserShell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One jar in ext/ with every kind of extension, under the real launcher. */
class ExtensionsIT {
    private static final String SOURCE = """
            package acme;

            import dev.serai.content.Content;
            import dev.serai.payload.*;
            import dev.serai.payload.spi.*;
            import dev.serai.retry.*;
            import java.util.*;
            import org.apache.camel.*;
            import org.apache.camel.support.*;

            public class Acme {
                public static class Prefix implements Layer {
                    public String name() { return "acme"; }
                    public Evidence recognise(Probe probe) {
                        return probe.text().startsWith("ACME:") ? Evidence.EVIDENT : Evidence.NONE;
                    }
                    public void peel(Probe probe, java.util.function.Consumer<Payload> inside) {
                        inside.accept(Payload.of(probe.content().slice(5, probe.content().size() - 5)));
                    }
                }
                public static class Hl7 implements Detector {
                    public Optional<Detection> detect(Probe probe) {
                        return Optional.of(new Detection(PayloadType.TEXT, MediaType.parse("text/hl7"), Map.of(), true))
                                .filter(found -> probe.text().startsWith("MSH|"));
                    }
                }
                public static class Describe implements Processor {
                    public void process(Exchange exchange) {
                        Message message = exchange.getMessage();
                        message.setBody(message.getBody(String.class) + " in " + message.getHeader("SeraiLayers")
                                + " is " + message.getHeader("Content-Type"));
                    }
                }
                public static class Refusing extends DefaultComponent {
                    protected Endpoint createEndpoint(String uri, String rest, Map<String, Object> options) {
                        return new ProcessorEndpoint(uri, this, exchange -> {
                            throw new MissingResourceException(exchange.getMessage().getBody(String.class), "", "");
                        });
                    }
                }
                public static class Classifier implements FaultClassifier {
                    public Optional<Fault> classify(Throwable failure) {
                        return Optional.of(Fault.temporary("acme-busy", failure.getMessage()))
                                .filter(fault -> failure instanceof MissingResourceException);
                    }
                }
                @BindToRegistry("twice")
                public static class Policy implements RetryPolicy {
                    public Decision decide(Failure failure, java.util.random.RandomGenerator random) {
                        return failure.attempt() < 2
                                ? new RetryAt(failure.now())
                                : new GiveUp(failure.fault().reason() + "-twice", failure.fault().detail());
                    }
                }
            }
            """;
    private static final String ROUTES = """
            - from: {uri: "kamelet:serai-http-source", steps: [to: "serai:inbox"]}
            - from:
                uri: serai:inbox?retry=twice
                steps:
                  - to: kamelet:serai-unwrap-action
                  - split:
                      simple: ${body}
                      streaming: true
                      stopOnException: true
                      steps:
                        - process: {ref: describe}
                        - to: refusing:always
            """;

    @Test
    void everyKindOfExtensionIsFoundWithNoWiring(@TempDir Path folder) throws IOException {
        Path home = NewUserIT.unpack(folder);
        Path workspace = folder.resolve("workspace");
        Cli.write(workspace, "routes/a.camel.yaml", ROUTES);
        buildJar(folder, Files.createDirectories(workspace.resolve("ext")).resolve("acme.jar"));
        String serai = "'" + home + "/bin/serai' ";
        try (UserShell terminal = new UserShell(workspace, folder)) {
            assertThat(terminal.succeed(serai + "check")).contains("Retry policy twice: decided by a bean");
            terminal.startGateway(serai + "run");
            terminal.succeed("curl --fail -H Content-Type: --data-binary 'ACME:MSH|1' http://127.0.0.1:8080/messages");
            await().atMost(Duration.ofMinutes(1)).until(() -> terminal.log().contains("Dead letter"));
            assertThat(terminal.log()).contains("after attempt 2 (acme-busy-twice): MSH|1 in acme is text/hl7");
        }
    }

    private static void buildJar(Path folder, Path jar) {
        Path classes = folder.resolve("classes");
        Map.of(
                        "dev.serai.payload.spi.Layer", "acme.Acme$Prefix",
                        "dev.serai.payload.spi.Detector", "acme.Acme$Hl7",
                        "org.apache.camel.Processor", "acme.Acme$Describe",
                        "dev.serai.retry.FaultClassifier", "acme.Acme$Classifier",
                        "dev.serai.retry.RetryPolicy", "acme.Acme$Policy",
                        "org/apache/camel/component/refusing", "class=acme.Acme$Refusing")
                .forEach((service, line) -> Cli.write(classes, "META-INF/services/" + service, line));
        String source = Cli.write(folder, "Acme.java", SOURCE).toString();
        tool("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes.toString(), source);
        tool("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
    }

    private static void tool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
