package dev.serai.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.admin.AdminServer;
import dev.serai.admin.AdminToken;
import dev.serai.edge.connect.PemTrustStore;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Calls the admin API. Every failure is a {@link SetupException} of one line. */
public final class AdminClient {
    private static final Duration CONNECT = Duration.ofSeconds(10);
    private static final Duration ANSWER = Duration.ofMinutes(10);
    private static final int LONGEST_PROBLEM = 64 * 1024;

    private final ObjectMapper json = new ObjectMapper();
    private final String url;
    private final String token;
    private final HttpClient http;

    public AdminClient(String url, String token, @Nullable Path trusted) {
        this.url = url.replaceFirst("/+$", "");
        this.token = token;
        if (!this.url.matches("https?://[^/?#@]+(/[^?#]*)?")) {
            throw new SetupException("The admin URL must look like http://127.0.0.1:8081.");
        }
        if (!AdminToken.isWellFormed(token)) {
            throw new SetupException("The admin token must be one word of printable ASCII.");
        }
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT);
        http = (trusted != null && url.startsWith("https")
                        ? builder.sslContext(PemTrustStore.context(trusted))
                        : builder)
                .build();
    }

    public static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public static String query(Map<String, String> values) {
        return values.entrySet().stream()
                .map(value -> escape(value.getKey()) + "=" + escape(value.getValue()))
                .collect(Collectors.joining("&", values.isEmpty() ? "" : "?", ""));
    }

    public JsonNode get(String path) {
        return call(path, "GET", HttpRequest.BodyPublishers.noBody(), json::readTree);
    }

    public JsonNode post(String path, Map<String, ?> body) {
        return call(
                path,
                "POST",
                HttpRequest.BodyPublishers.ofString(json.valueToTree(body).toString()),
                json::readTree);
    }

    public JsonNode upload(String path, Path file) {
        try {
            if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
                throw new IOException("it is not a readable file");
            }
            return call(path, "POST", HttpRequest.BodyPublishers.ofFile(file), json::readTree);
        } catch (IOException e) {
            throw new SetupException("Cannot read " + file + ": " + e.getMessage() + ".", e);
        }
    }

    /** Returns the number of bytes. It overwrites nothing, and leaves no part of a file behind. */
    public long download(String path, Path file) {
        return call(path, "GET", HttpRequest.BodyPublishers.noBody(), in -> {
            try {
                return Files.copy(in, file);
            } catch (FileAlreadyExistsException e) {
                throw new SetupException(file + " exists already, and was left as it is.", e);
            } catch (IOException e) {
                Files.deleteIfExists(file);
                throw new SetupException("Cannot save the body as " + file + ": " + e + ".", e);
            }
        });
    }

    private <T> T call(String path, String method, HttpRequest.BodyPublisher body, Reading<T> reading) {
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(url + path))
                    .method(method, body)
                    .timeout(ANSWER)
                    .header("Authorization", "Bearer " + token)
                    .header("Serai-Operator", escape(System.getProperty("user.name", "admin")))
                    .build();
            HttpResponse<InputStream> response = http.send(request, HttpResponse.BodyHandlers.ofInputStream());
            try (InputStream in = response.body()) {
                if (response.statusCode() / 100 != 2) {
                    throw new SetupException(Terminal.harmless(refusal(response, in)));
                }
                return reading.read(in);
            }
        } catch (SSLException e) {
            throw new SetupException(
                    "TLS with " + url + " failed: " + e.getMessage()
                            + ". Give --trust, and a --url with a name from the certificate.",
                    e);
        } catch (JacksonException e) {
            throw new SetupException(url + " did not answer with JSON. Is it the admin port?", e);
        } catch (IOException | IllegalArgumentException e) {
            String cause = e.getMessage() == null ? "" : " (" + Terminal.harmless(e.getMessage()) + ")";
            throw new SetupException(
                    "No gateway answers at " + url + cause + ". Start it with serai run, or give --url.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SetupException("Interrupted.", e);
        }
    }

    private String refusal(HttpResponse<?> response, InputStream in) throws IOException {
        if (response.statusCode() == 401) {
            return url + " refused the admin token. Give --token, or set serai.admin.token or serai.data.dir.";
        }
        return response.headers().firstValue(AdminServer.VERSION_HEADER).isPresent()
                ? json.readTree(in.readNBytes(LONGEST_PROBLEM)).path("detail").asText()
                : url + " answered " + response.statusCode() + ". Is it the admin port?";
    }

    private interface Reading<T> {
        T read(InputStream in) throws IOException;
    }
}
