package dev.serai.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** An OAuth 2.0 token endpoint on loopback. Each request gets a new token, and only the latest is good. */
public final class TokenServer implements AutoCloseable {
    public static final String SECRET = "s3cr+t&=%41 ü:~/x";

    private final Receiver endpoint;
    private volatile String latest = "none yet";

    public TokenServer() {
        this(new Receiver());
    }

    public TokenServer(Receiver endpoint) {
        this.endpoint = endpoint;
        grants();
    }

    public Receiver endpoint() {
        return endpoint;
    }

    /** The settings of a login that asks here, and further ones, each without its prefix. */
    public String[] login(String name, String... more) {
        return Stream.concat(
                        Stream.of(
                                "type=oauth2",
                                "token-url=" + endpoint.url(),
                                "client-id=me",
                                "client-secret=" + SECRET),
                        Stream.of(more))
                .map(setting -> "serai.auth." + name + "." + setting)
                .toArray(String[]::new);
    }

    public void grants() {
        endpoint.answer(request -> {
            latest = UUID.randomUUID().toString();
            return new Receiver.Answer(
                    200, "{\"token_type\":\"bearer\",\"expires_in\":3600,\"access_token\":\"" + latest + "\"}");
        });
    }

    public void revoke() {
        latest = "revoked";
    }

    public int asked() {
        return endpoint.requests().size();
    }

    /** What an API answers that takes only the latest token. It quotes any other, as some do. */
    public Receiver.Answer guard(Receiver.Request request) {
        String given = request.header("Authorization");
        return ("Bearer " + latest).equals(given)
                ? new Receiver.Answer(200, "")
                : new Receiver.Answer(401, "No: " + given);
    }

    public static Map<String, String> form(Receiver.Request request) {
        Map<String, String> fields = new HashMap<>();
        for (String field : request.text().split("&", -1)) {
            String[] parts = field.split("=", 2);
            fields.put(parts[0], URLDecoder.decode(parts[1], UTF_8));
        }
        return fields;
    }

    @Override
    public void close() {
        endpoint.close();
    }
}
