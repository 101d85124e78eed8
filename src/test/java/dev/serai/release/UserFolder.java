package dev.serai.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.GatewayClient;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A user's working folder, in which one version after another runs with the same settings and data. */
final class UserFolder extends GatewayClient {
    private Process gateway;

    UserFolder(Path folder, String... settings) throws IOException {
        super(Files.createDirectories(folder), settings);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Copies a file, or a folder with all below it, to the name here. */
    void copy(Path source, String name) throws IOException {
        for (Path file : Files.isDirectory(source) ? filesBelow(source) : List.of(source)) {
            Path copy = file(name).resolve(source.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy, java.nio.file.StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Runs a command with the settings, expects exit code 0, and gives the output. */
    String succeed(Version version, String... arguments) throws IOException {
        return version.succeed(folder, withSettings(arguments).toArray(String[]::new));
    }

    void start(Version version) throws IOException {
        gateway = version.launch(folder, file("gateway.log"), withSettings("run"));
        await().atMost(Duration.ofMinutes(2)).until(() -> log().contains(" is ready.") || !gateway.isAlive());
        assertThat(log()).contains(" is ready.");
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(file("gateway.log")), UTF_8);
    }

    /** Gets from the admin port what is not JSON. */
    String adminText(String path) {
        var response = call(HttpRequest.newBuilder(adminUrl(path)).header("Authorization", "Bearer " + TOKEN));
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        return response.body();
    }

    /** SIGTERM. */
    void stop() {
        gateway.destroy();
        gateway.onExit().orTimeout(2, TimeUnit.MINUTES).join();
    }

    void kill() {
        gateway.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        if (gateway != null) {
            kill();
        }
    }

    private List<String> withSettings(String... arguments) {
        List<String> all = new ArrayList<>(List.of(arguments));
        settings.forEach((key, value) -> all.addAll(List.of("-p", key + "=" + value)));
        return all;
    }
}
